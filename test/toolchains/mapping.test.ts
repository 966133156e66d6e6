import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { DiskWorkspace } from '../../src/services/disk/disk-workspace';
import { diskProject, parseProject } from '../support/project';
import { resolveText, summary } from '../support/mapping';

/**
 * Builds and crashes a project in one folder, and maps the trace to a checkout in another. The lines
 * marked `@1`, `@2` and so on must be its own frames, in that order and with no drift.
 */
async function check(project, script, { mapInPlace = false } = {}) {
  const deployed = diskProject(project);
  const { stdout, stderr } = spawnSync('sh', ['-ec', script], { cwd: deployed, encoding: 'utf8' });
  const workspace = new DiskWorkspace(
    [{ name: 'checkout', path: mapInPlace ? deployed : diskProject(project) }],
    { mayRunGit: false },
  );
  const trace = `${stdout}\n${stderr}`;
  const failure = await resolveText(
    workspace,
    mapInPlace ? trace.replaceAll(`file://${deployed}/dist`, 'https://shop.example') : trace,
  );

  const marked = parseProject(project).flatMap(({ path, text }) =>
    text
      .split('\n')
      .flatMap((line, index) =>
        [...line.matchAll(/ @(\d)/g)].map(([, order]) => ({ order, place: `${path}:${index + 1}` })),
      ),
  );
  const own = summary(failure).filter(
    (frame, index, all) => !/^(library|runtime)/.test(frame) && frame !== all[index - 1],
  );
  assert.deepEqual(
    own,
    marked.sort((a, b) => a.order - b.order).map(({ place }) => place),
    trace,
  );
}

describe('mapping the traces of real builds', function () {
  this.timeout(180_000);

  const go = `
    //- api/go.mod
    module example.com/shop/api
    go 1.19
    require example.com/each v1.0.0
    replace example.com/each => ../each
    //- api/main.go
    package main
    import ("example.com/each"; "example.com/shop/api/sort")
    func main() {
      each.Run(func() { // @3
        sort.First[int](nil) // @2
      })
    }
    //- api/sort/sort.go
    package sort
    func First[T any](items []T) T {
      return items[0] // @1
    }
    //- worker/main.go
    package main
    func main() {}
  `;
  const dependency = `mkdir each; echo 'module example.com/each' > each/go.mod; echo 'package each; func Run(f func()) { f() }' > each/main.go`;
  for (const flags of ['', '-trimpath']) {
    it(`Go, vendored ${flags}`, () =>
      check(go, `${dependency}; cd api; go mod vendor; go build ${flags} -o app .; ./app`));
  }

  it('Java: modules, an inner class, an anonymous one and a lambda', () =>
    check(
      `
      //- core/src/main/java/shop/core/Util.java
      package shop.core;
      public class Util {
        public static class Parser {
          public Parser(String text) {
            Integer.parseInt(text); // @1
          }
        }
      }
      //- web/src/main/java/shop/web/Util.java
      package shop.web;
      public class Util {
        public static void main(String[] args) {
          new Runnable() {
            public void run() {
              java.util.List.of("x").forEach(text -> { // @3
                new shop.core.Util.Parser(text); // @2
              });
            }
          }.run(); // @4
        }
      }
      `,
      'javac -d out $(find . -name "*.java"); java -cp out shop.web.Util',
    ));

  it('Mono without symbols: async, a lambda and overloads', () =>
    check(
      `
      //- src/Services.cs
      using System; using System.Threading.Tasks;
      namespace Shop {
        class Till {
          int Price(int id) { return id; }
          int Price(string sku, int count) { return int.Parse(sku) * count; } // @1
          public async Task Pay() { // @2
            Func<int> price = () => Price("x", 1);
            await Task.Yield();
            price();
          }
        }
        class Program {
          static void Main() { // @3
            try { new Till().Pay().GetAwaiter().GetResult(); } catch (Exception e) { Console.WriteLine(e); }
          }
        }
      }
      //- src/Old/Till.cs
      namespace Shop.Old { class Till { void Pay() { } } }
      `,
      'mcs -out:app.exe src/Services.cs; mono -O=-inline app.exe',
    ));

  it("Rust: a workspace, run from one crate's folder", () =>
    check(
      `
      //- Cargo.toml
      [workspace]
      members = ["crates/*"]
      //- crates/core/Cargo.toml
      [package]
      name = "shop-core"
      version = "0.1.0"
      //- crates/core/src/main.rs
      fn main() {}
      //- crates/core/src/lib.rs
      pub fn price(text: &str) -> u32 {
          text.parse().unwrap() // @1
      }
      //- crates/web/Cargo.toml
      [package]
      name = "shop-web"
      version = "0.1.0"
      [dependencies]
      shop-core = { path = "../core" }
      //- crates/web/src/main.rs
      extern crate shop_core;
      fn main() {
          Some("x").map(|text| { // @3
              shop_core::price(text) // @2
          });
      }
      `,
      'cd crates/web; RUST_BACKTRACE=1 cargo run --quiet --offline',
    ));

  const mix = (name) =>
    `defmodule ${name}.Mix do\n        use Mix.Project\n        def project, do: [app: :${name.toLowerCase()}, version: "0.1.0", build_path: "../../_build"]\n      end`;
  it('Elixir: an umbrella', () =>
    check(
      `
      //- mix.exs
      defmodule Shop.Mix do
        use Mix.Project
        def project, do: [apps_path: "apps"]
      end
      //- apps/core/mix.exs
      ${mix('Core')}
      //- apps/core/lib/util.ex
      defmodule Core.Util do
        def price!(item) do
          Map.fetch!(item, :price) + 1 # @1
        end
      end
      //- apps/web/mix.exs
      ${mix('Web')}
      //- apps/web/lib/util.ex
      defmodule Web.Util do
        def total(items) do
          items
          |> Enum.map(fn item -> apply(Core.Util, :price!, [item]) + 1 end) # @2 @3
          |> Enum.sum()
        end
      end
      `,
      'mix compile >/dev/null 2>&1; mix run -e "Web.Util.total([%{}])"',
    ));

  it('C: built in a folder of its own, with a sanitizer', () =>
    check(
      `
      //- src/net/util.c
      #include <string.h>
      void fill(char *bytes)
      {
          memset(bytes, 0, 64); // @1
      }
      //- src/disk/util.c
      void fill(char *bytes) {
      }
      //- src/main.c
      void fill(char *bytes);
      static char bytes[4];
      int main(void) {
          fill(bytes); // @2
      }
      `,
      'mkdir build; cd build; gcc -g -fsanitize=address ../src/main.c ../src/net/util.c; ./a.out',
    ));

  it('Python: a namespace package from a src layout, installed', () =>
    check(
      `
      //- pyproject.toml
      [project]
      name = "acme-shop"
      //- src/acme/shop/decoder.py
      import json
      def read(text):
          return json.loads( # @1
              text)
      //- src/acme/shop/__main__.py
      from .decoder import read
      read("{") # @2
      //- tools/json/decoder.py
      `,
      'mkdir venv; mv src venv/site-packages; PYTHONPATH=$PWD/venv/site-packages python3 -m acme.shop',
    ));

  it('Ruby: an own gem, installed', () =>
    check(
      `
      //- shop.gemspec
      Gem::Specification.new { |gem| gem.name = 'shop'; gem.version = '1.0.0'; gem.summary = 's'; gem.authors = ['a']; gem.files = ['lib/shop.rb'] }
      //- lib/shop.rb
      require 'json'
      def total(texts)
        texts.map do |text| # @2
          JSON.parse(text) # @1
        end
      end
      total(['{']) # @3
      //- lib/json/common.rb
      `,
      'export GEM_HOME=$PWD/home; (gem build shop.gemspec; gem install --local shop-1.0.0.gem) >/dev/null 2>&1; ruby home/gems/shop-1.0.0/lib/shop.rb',
    ));

  it('PHP: a closure, called from vendor', () =>
    check(
      `
      //- src/Kernel.php
      <?php
      class Kernel {
        function handle() {
          each_of([0], function ($count) { // @2
            return intdiv(1, $count); // @1
          });
        }
      }
      //- public/index.php
      <?php
      require __DIR__ . '/../vendor/acme/each/src/Kernel.php';
      require __DIR__ . '/../src/Kernel.php';
      (new Kernel())->handle(); // @3
      `,
      `mkdir -p vendor/acme/each/src; echo '<?php function each_of($a, $f) { $f($a[0]); }' > vendor/acme/each/src/Kernel.php; php -d display_errors=1 -d log_errors=0 public/index.php`,
    ));

  it('Vite: hashed chunks behind a URL', () =>
    check(
      `
      //- package.json
      { "type": "module" }
      //- .gitignore
      dist
      //- index.html
      <script type="module" src="/src/index.ts"></script>
      //- src/index.ts
      import { badge } from './ui';

      const user = JSON.parse('{}');
      Promise.resolve().then(() => {
        console.log(badge(user), badge(user)); // @2
      }).catch((error) => console.log(error.stack));
      //- src/ui/index.ts
      type User = { plan: { level: number } };

      export function badge(user: User): string {
        return 'level ' + user.plan.level; // @1
      }
      //- vite.config.js
      export default { build: { sourcemap: 'hidden', modulePreload: false } };
      `,
      `node '${join(dirname(require.resolve('vite/package.json')), 'bin/vite.js')}' build >/dev/null; node dist/assets/*.js`,
      { mapInPlace: true },
    ));
});
