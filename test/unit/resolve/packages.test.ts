import { check, dotnet, go, jvm, python, v8 } from '../../support/mapping';

describe('mapping by package', () => {
  it("opens an npm package's installed copy, never its namesake", async () => {
    const body = 'function parse(text) {\n  throw new Error(text);\n}\n';
    const project = `//- index.js\n${body}//- ms/index.js\n${body}//- apps/api/main.js\nparse(1);\n`;
    const trace = v8(
      'parse (/app/node_modules/.pnpm/ms@2.1.3/node_modules/ms/index.js:2:9)',
      '/app/apps/api/main.js:1:1',
    );
    await check(project, trace, ['library', 'apps/api/main.js:1']);
    await check(`${project}//- apps/api/node_modules/ms/index.js ignored\n${body}`, trace, [
      'library apps/api/node_modules/ms/index.js:2',
      'apps/api/main.js:1',
    ]);
  });

  it("knows a monorepo's own package in node_modules by its manifest", async () => {
    const project =
      '//- packages/money/package.json\n{ "name": "@shop/cash" }\n//- packages/money/lib/index.js\nrun();\n';
    await check(
      project,
      v8('/app/node_modules/@shop/cash/lib/index.js:1:1', '/app/node_modules/money/lib/index.js:1:1'),
      ['packages/money/lib/index.js:1', 'library'],
    );
  });

  it('tells own Python packages in site-packages from namesakes', async () => {
    const project = `
      //- libs/tax/src/acme/tax/rates.py
      def vat(country):
          return RATES[country].standard
      //- shop/__init__.py
      //- shop/requests/models.py
      def json(self):
          return loads(self.text)
      //- redis/client.py
      def get(key):
          return CACHE[key]
      //- .venv/lib/python3.12/site-packages/requests/models.py ignored
      def json(self):
          return loads(self.text)
    `;
    const site = '/usr/local/lib/python3.11/site-packages';
    const trace = python(
      [`${site}/redis/client.py`, 2, 'get', 'return self.execute_command("GET", name)'],
      [`${site}/requests/models.py`, 2, 'json', 'return loads(self.text)'],
      [`${site}/acme/tax/rates.py`, 2, 'vat', 'return RATES[country].standard'],
    );
    await check(project, trace, [
      'library',
      'library .venv/lib/python3.12/site-packages/requests/models.py:2',
      'libs/tax/src/acme/tax/rates.py:2',
    ]);
  });

  it('finds JVM files by the package that they declare', async () => {
    const project = `
      //- app/src/main/kotlin/Cart.kt
      package com.shop.cart
      class Cart {
          fun total(): Int {
              return lines.map { it.price }.sum()
          }
      }
      //- app/src/main/kotlin/com/shop/cart/old/Cart.kt
      package com.shop.cart.old
      //- core/src/main/scala/Rates.scala
      package com.shop
      package tax
      object Rates { def vat = table("x") }
      //- app/src/main/java/com/shop/Strings.java
      package com.shop;
    `;
    const trace = jvm(
      'com.shop.tax.Rates$.vat(Rates.scala:3)',
      'com.shop.cart.Cart$total$1.invoke(Cart.kt:4)',
      'com.shop.cart.Cart.total(Cart.kt:57)',
      'com.shop.cart.Cart.total(Unknown Source)',
      'net.other.Strings.pad(Strings.java:1)',
      'com.shop.Gone.run(Gone.java:1)',
    );
    const cart = 'app/src/main/kotlin/Cart.kt';
    await check(project, trace, [
      'core/src/main/scala/Rates.scala:3',
      `${cart}:4`,
      `${cart}:3`,
      `${cart}:3`,
      'library',
      '?',
    ]);
  });

  it("counts Scala's package object as a package", () =>
    check(
      `//- core/package.scala
package com.shop
package object prices {
  def first(all: List[Int]) = all.head
}
//- web/package.scala
package com.shop
package object web {
  def first(all: List[Int]) = all.head
}`,
      jvm('com.shop.prices.package$.first(package.scala:3)'),
      ['core/package.scala:3'],
    ));

  it('tells two classes of one name in one module apart by their code', () =>
    check(
      `//- app/src/main/java/shop/Config.java
package shop;
class Config {
  int port() { return read(); }
}
//- app/src/test/java/shop/Config.java
package shop;
class Config {}`,
      jvm('shop.Config.port(Config.java:3)'),
      ['app/src/main/java/shop/Config.java:3'],
    ));

  it('settles one class in two modules by the other frames, and owns a well-known package that is here', async () => {
    const type = (name) => `package org.apache.demo;\nclass ${name} { void run() { go(); } }\n`;
    const project = `//- a/src/Config.java\n${type('Config')}//- b/src/Config.java\n${type('Config')}//- b/src/Main.java\n${type('Main')}`;
    await check(
      project,
      jvm('org.apache.demo.Config.run(Config.java:2)', 'org.apache.demo.Main.run(Main.java:2)'),
      ['b/src/Config.java:2', 'b/src/Main.java:2'],
    );
  });

  it('finds .NET methods by type and name: async, lambdas, nested types, overloads', async () => {
    const project = `
      //- Shop/Cart.Pricing.cs
      namespace Shop.Sales;
      partial class Cart<T> {
        [Obsolete]
        public async Task Pay(int cents) { await Task.Run(() => Charge(cents)); }
        public int Count { get { return lines.Count; } }
        public Cart(int size) { }
        void Add(string sku) { }
        void Add(string sku, Dictionary<string, int> counts) { }
        class Line { void Price() { } }
        void IDisposable.Dispose() { }
        public int this[string sku] { get { return counts[sku]; } }
      }
      //- Other/Cart.cs
      namespace Other { class Cart { void Pay(int cents) { } } }
    `;
    const trace = dotnet(
      'Shop.Sales.Cart`1.<>c__DisplayClass2_0.<Pay>b__0()',
      'Shop.Sales.Cart`1.<Pay>d__2.MoveNext()',
      'Shop.Sales.Cart`1.get_Count()',
      'Shop.Sales.Cart`1..ctor(Int32 size)',
      'Shop.Sales.Cart`1.Add(String sku, Dictionary`2 counts)',
      'Shop.Sales.Cart`1.Line.Price()',
      'Shop.Sales.Cart`1.System.IDisposable.Dispose()',
      'Shop.Sales.Cart`1.get_Item(String sku)',
      'Payments.Client.Cart.Pay(Int32 cents)',
    );
    await check(project, trace, [
      ...[4, 4, 5, 6, 8, 9, 10, 11].map((line) => `Shop/Cart.Pricing.cs:${line}`),
      'library',
    ]);
  });

  it('follows Go import paths through modules and into vendor', async () => {
    const body = 'package x\nfunc Run() { panic(1) }\n';
    const project = `
//- api/go.mod
module example.com/shop/api/v2
//- api/log/log.go
${body}//- tools/go.mod
module example.com/shop/tools
//- tools/log/log.go
${body}//- api/vendor/github.com/Acme/log/log.go
${body}`;
    const trace = go(
      ['github.com/Acme/log.Run', '/go/pkg/mod/github.com/!acme/log@v1.2.0/log.go:2'],
      ['github.com/other/log.Run', 'github.com/other/log/log.go:2'],
      ['log.Run', 'log/log.go:2'],
      ['example.com/shop/tools/log.Run', '/go/pkg/mod/example.com/shop/tools@v0.3.0/log/log.go:2'],
      ['example.com/shop/api/v2/log.Run', '/build/log/log.go:2'],
    );
    await check(project, trace, [
      'library api/vendor/github.com/Acme/log/log.go:2',
      'library',
      'runtime',
      'tools/log/log.go:2',
      'api/log/log.go:2',
    ]);
  });

  it("tells a Rust workspace's crates apart by the function's path", async () => {
    const crate = (folder, name) =>
      `//- ${folder}/Cargo.toml\n[package]\nname = "${name}"\n//- ${folder}/src/lib.rs\npub fn run() {\n    go();\n}\n`;
    const trace = `thread 'main' panicked at src/lib.rs:2:5:
failed
stack backtrace:
   0: serde::run
             at /root/.cargo/registry/src/index.crates.io-6f17d22bba15001f/serde-1.0.0/src/lib.rs:2:5
   1: shop_core::run
             at ./src/lib.rs:2:5
   2: shop_web::run
             at ./src/lib.rs:2:5`;
    await check(crate('crates/core', 'shop-core') + crate('crates/web', 'shop-web'), trace, [
      'library',
      'crates/core/src/lib.rs:2',
      'crates/web/src/lib.rs:2',
    ]);
  });

  it('maps an own gem and opens a bundled one', async () => {
    const body = 'def run\n  go\nend\n';
    const project = `//- shop.gemspec\n//- lib/version.rb\n${body}//- vendor/bundle/ruby/3.1.0/gems/rack-3.0.8/lib/version.rb ignored\n${body}`;
    const [first, ...rest] = ['rack-3.0.8', 'puma-6.0.0', 'shop-1.0.0'].map(
      (gem) => `/usr/local/bundle/gems/${gem}/lib/version.rb:2:in \`run'`,
    );
    const trace = [`${first}: failed (RuntimeError)`, ...rest].join('\n\tfrom ');
    await check(project, trace, [
      'library vendor/bundle/ruby/3.1.0/gems/rack-3.0.8/lib/version.rb:2',
      'library',
      'lib/version.rb:2',
    ]);
  });

  it('knows a gem by the name that Rails puts before its path', () =>
    check(
      '//- lib/rack.rb\ndef call; end\n//- vendor/bundle/ruby/3.1.0/gems/rack-3.0.8/lib/rack.rb\ndef call; end\n//- lib/puma.rb\ndef run; end',
      "KeyError (no sku):\nrack (3.0.8) lib/rack.rb:1:in `call'\npuma (6.4.0) lib/puma.rb:1:in `run'",
      ['library vendor/bundle/ruby/3.1.0/gems/rack-3.0.8/lib/rack.rb:1', 'library'],
    ));

  it("keeps PHP's vendor apart from the user's src", async () => {
    const body = '<?php\nfunction run() { go(); }\n';
    const project = `//- src/Kernel.php\n${body}//- vendor/symfony/http/src/Kernel.php ignored\n${body}`;
    const trace = `PHP Fatal error:  Uncaught Exception: failed in /www/vendor/symfony/http/src/Kernel.php:2
Stack trace:
#0 /www/vendor/other/http/src/Kernel.php(2): run()
#1 /www/src/Kernel.php(2): run()
#2 {main}`;
    await check(project, trace, [
      'library vendor/symfony/http/src/Kernel.php:2',
      'library',
      'src/Kernel.php:2',
    ]);
  });

  it('reads Dart package URIs', async () => {
    const dart = (folder, name) =>
      `//- ${folder}/pubspec.yaml\nname: ${name}\n//- ${folder}/lib/src/cart.dart\nint total(Cart cart) {\n  return cart.sum;\n}\n`;
    const frames = ['money', 'shop_core', 'shop'].map(
      (name, index) => `#${index}      total (package:${name}/src/cart.dart:2:15)`,
    );
    await check(
      dart('app', 'shop') + dart('packages/core', 'shop_core'),
      ['Unhandled exception:', 'Bad state: failed', ...frames].join('\n'),
      ['library', 'packages/core/lib/src/cart.dart:2', 'app/lib/src/cart.dart:2'],
    );
  });

  it("tells an Elixir umbrella's applications and dependencies apart", async () => {
    const body = 'defmodule A do\n  def run(x), do: go(x)\nend\n';
    const app = (name) => `//- apps/${name}/mix.exs\n[app: :${name}]\n//- apps/${name}/lib/util.ex\n${body}`;
    const frames = ['money', 'other', 'web', 'core'].map(
      (name) => `    (${name} 0.1.0) lib/util.ex:2: A.run/1`,
    );
    await check(
      `${app('core')}${app('web')}//- deps/money/lib/util.ex ignored\n${body}`,
      ['** (RuntimeError) failed', ...frames].join('\n'),
      ['library deps/money/lib/util.ex:2', 'library', 'apps/web/lib/util.ex:2', 'apps/core/lib/util.ex:2'],
    );
  });
});
