import assert from 'node:assert/strict';
import { guessOrigin } from '../../../src/core/resolve/origin';

/** Each is `file`, `function @ file` or `function @ file @ module`. */
const FRAMES = {
  javascript: {
    app: [
      '/app/src/events.js',
      '/app/src/internal/queue.js',
      'basket.ts?t=1718031122456',
      'https://shop.example/app.js',
    ],
    library: [
      'C:\\a\\node_modules\\ms\\index.js',
      'http://localhost:5173/node_modules/.vite/deps/react.js?v=0c7de419',
      'https://jsr.io/@std/csv/1.0.0/parse.ts',
      'react-dom.development.js',
      '/app/.next/server/vendor-chunks/next.js',
    ],
    runtime: [
      'node:fs',
      'internal/modules/cjs/loader.js',
      'events.js',
      'ext:core/01_core.js',
      'Array.map @ ',
      'webpack://shop/webpack/bootstrap',
    ],
  },
  python: {
    app: [
      '/srv/shop/lib/cart.py',
      '<stdin>',
      '/opt/python/shared/utils.py',
      'C:\\shop\\lib\\cart.py',
      '/srv/lib/python/cart.py',
      '/home/dev/python/lib/cart.py',
    ],
    library: [
      '/usr/lib/python3/dist-packages/yaml/loader.py',
      'C:\\Python312\\Lib\\site-packages\\a.py',
      '/opt/venv/bin/pytest',
      'pandas/_libs/index.pyx',
    ],
    runtime: [
      '<frozen runpy>',
      '/usr/lib/python3.11/json/decoder.py',
      'C:\\Python312\\Lib\\threading.py',
      '/var/runtime/bootstrap.py',
    ],
  },
  jvm: {
    app: ['com.shop.Cart.total @ Cart.java', 'javalin.shop.Cart.total @ Cart.java'],
    library: [
      'org.springframework.web.Servlet.run @ Servlet.java',
      'com.shop.Cart$$SpringCGLIB$$0.total @ <generated>',
    ],
    runtime: [
      'java.util.ArrayList.get @ ArrayList.java',
      'kotlin.collections.CollectionsKt.first @ _Collections.kt',
      'android.os.Looper.loop @ Looper.java',
    ],
  },
  dotnet: {
    app: ['Shop.Cart.Total @ ', 'SystemTools.Cart.Total @ /src/Cart.cs'],
    library: [
      'Microsoft.AspNetCore.Routing.EndpointMiddleware.Invoke @ ',
      'UnityEngine.UI.Button.Press @ ./Library/PackageCache/ugui/Button.cs',
    ],
    runtime: ['System.Linq.Enumerable.First[TSource] @ ', 'lambda_method12 @ '],
  },
  go: {
    app: [
      'main.main @ /app/main.go',
      'shop/errors.Wrap @ /app/src/errors/wrap.go',
      'example.com/shop/log.Write @ /go/src/example.com/shop/log/log.go',
    ],
    library: [
      '/go/pkg/mod/github.com/lib/pq@v1.10.9/conn.go',
      'github.com/lib/pq@v1.10.9/conn.go',
      '/app/vendor/github.com/lib/pq/conn.go',
    ],
    runtime: [
      '/usr/lib/go-1.19/src/net/http/server.go',
      'net/http/server.go',
      '/go/pkg/mod/golang.org/toolchain@v0.0.1-go1.22.2.linux-amd64/src/sync/once.go',
      'net/http.(*conn).serve @ /opt/sdk/src/net/http/server.go',
    ],
  },
  rust: {
    app: [
      'shop::main @ ./src/main.rs',
      'src/lib.rs',
      '<shop::Cart as core::fmt::Display>::fmt @ ./src/cart.rs',
      '<T as core::convert::From<shop::A>>::from @ ./src/cart.rs',
    ],
    library: [
      '/home/dev/.cargo/registry/src/index.crates.io-6f17d22bba15001f/anyhow-1.0.86/src/error.rs',
      'tokio::runtime::park @ ',
    ],
    runtime: [
      '/rustc/90c5418/library/core/src/option.rs',
      'core::panicking::panic_fmt @ ',
      '__libc_start_main @ ',
    ],
  },
  ruby: {
    app: ['app/models/cart.rb', '/srv/shop/bin/shop', '/srv/shop/gems/billing/lib/billing.rb'],
    library: [
      '/usr/local/lib/ruby/gems/3.2.0/gems/rack-3.0.8/lib/rack.rb',
      'call @ lib/rack.rb @ rack (3.0.8)',
      '/usr/local/bundle/bin/rspec',
    ],
    runtime: ['<internal:kernel>', '/usr/lib/ruby/3.1.0/json/common.rb'],
  },
  php: {
    app: [
      '/var/www/app/Cart.php',
      '/var/www/resources/views/vendor/mail/html/layout.blade.php',
      '/var/www/app/vendor/Payout.php',
    ],
    library: [
      '/var/www/vendor/laravel/framework/src/Container.php',
      'phar:///usr/bin/composer/src/a.php',
      '/var/www/vendor/bin/phpunit',
    ],
    runtime: ['array_map @ '],
  },
  native: {
    app: ['main @ ../src/main.c', 'total @  @ /srv/shop'],
    library: ['/usr/include/boost/optional.hpp', 'inflate @  @ /lib/x86_64-linux-gnu/libz.so.1'],
    runtime: [
      '../sysdeps/nptl/libc_start_call_main.h',
      '/usr/include/c++/12/bits/stl_vector.h',
      'abort @  @ /lib/x86_64-linux-gnu/libc.so.6',
      '__GI_abort @ ./stdlib/abort.c',
    ],
  },
  dart: {
    app: ['package:shop/cart.dart', 'file:///home/dev/shop/bin/main.dart'],
    library: [
      'package:flutter/src/widgets/framework.dart',
      'file:///home/dev/.pub-cache/hosted/pub.dev/http-1.2.0/lib/http.dart',
    ],
    runtime: ['dart:core-patch/growable_array.dart'],
  },
  elixir: {
    app: ['Shop.Cart.total/1 @ lib/shop/cart.ex @ shop 0.1.0'],
    library: ['Plug.Conn.resp/3 @ lib/plug/conn.ex @ plug 1.15.3', 'A.b/1 @ deps/money/lib/money.ex'],
    runtime: [
      'Enum.map/2 @ lib/enum.ex @ elixir 1.14.0',
      ':gen_server.loop/7 @ gen_server.erl',
      ':erlang.hd/1 @ ',
    ],
  },
};

describe('origins without a workspace', () => {
  for (const [language, byOrigin] of Object.entries(FRAMES)) {
    it(language, () => {
      const wrong = Object.entries(byOrigin).flatMap(([origin, frames]) =>
        frames.filter((text) => {
          const [name, file, module] = text.includes(' @ ') ? text.split(' @ ') : [undefined, text];
          return guessOrigin({ function: name, file: file || undefined, module }, language).origin !== origin;
        }),
      );
      assert.deepEqual(wrong, []);
    });
  }

  it('believes an origin that the trace states, and refines "library" to "runtime"', () => {
    const originOf = (file, statedOrigin) => guessOrigin({ file, statedOrigin }, 'javascript').origin;
    assert.deepEqual(
      [originOf('/app/sdk.js', 'library'), originOf('node:fs', 'library'), originOf('vendor.js', 'app')],
      ['library', 'runtime', 'app'],
    );
  });
});
