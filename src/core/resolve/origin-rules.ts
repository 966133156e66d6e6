import type { Language } from '../parse/trace';

/**
 * How to tell whose code a frame is without a workspace. Files are tried as printed, with forward
 * slashes. Folders of installed packages are in `packages.ts`.
 */
interface OriginRules {
  runtimeFile?: RegExp;
  runtimeFunction?: RegExp;
  runtimeModule?: RegExp;
  libraryFile?: RegExp;
  /** The `likely` rules go by names that the user's code can have too, so the workspace can overrule them. */
  likelyRuntimeFile?: RegExp;
  likelyLibraryFile?: RegExp;
  likelyLibraryFunction?: RegExp;
  likelyLibraryModule?: RegExp;
}

const anyOf = (words: string) => `(?:${words.trim().replaceAll('.', '\\.').split(/\s+/).join('|')})`;
const startsWith = (words: string, then: string) => new RegExp(`^${anyOf(words)}${then}`);

const GO_STANDARD_PACKAGES = `
  archive bufio bytes cmp compress container context crypto database debug embed encoding errors expvar flag fmt go
  hash html image index internal io iter log maps math mime net os path plugin reflect regexp runtime slices sort
  strconv strings sync syscall testing text time unicode unique unsafe vendor weak`;

export const ORIGIN_RULES: Record<Language, OriginRules> = {
  javascript: {
    // node:fs   ext:core/01_core.js   [native code]   webpack://shop/webpack/bootstrap
    runtimeFile:
      /^(node|ext|deno|bun|wasm):|^(native|self-hosted|unknown|<anonymous>|\[native code\]|\(native\))$|InternalBytecode\.js$|(^|\/)webpack\/(bootstrap|runtime|startup)\b/,
    // https://esm.sh/preact@10   chrome-extension://abc/content.js   /.yarn/cache/ms.zip/index.js
    libraryFile: new RegExp(
      `^https?://${anyOf('deno.land jsr.io esm.sh unpkg.com cdn.jsdelivr.net cdn.skypack.dev cdnjs.cloudflare.com code.jquery.com ajax.googleapis.com')}/` +
        String.raw`|^(npm|jsr):|/(bower_components|\.yarn|\.bun/install|\.cache/deno|@vite|vendor-chunks)/|/node_modules_|/@react-refresh`,
    ),
    // Node before version 15: internal/modules/cjs/loader.js   events.js   _stream_readable.js
    likelyRuntimeFile: new RegExp(
      String.raw`^internal/[\w/-]+\.js$|^(_\w+|${anyOf('assert bootstrap_node buffer child_process dns domain events fs module net node path timers url util vm zlib')})\.js$`,
    ),
    // jquery-3.7.1.min.js   vendors~main.3f2a.js   react-dom.development.js   chunk-QW4ZP7LA.js?v=91c3be02
    likelyLibraryFile: new RegExp(
      String.raw`(^|^https?:.*/)${anyOf('react-dom react-dom_client jquery zone angular lodash polyfills vendor vendors chunk-vendors framework')}([.~-][\w.~-]{1,60})?\.js(\?|$)` +
        String.raw`|\.(development|production\.min|esm-bundler)\.js(\?|$)|^core\.mjs$|\.js\?v=[\da-f]{8}$|/vendor/[^:]{1,200}\.js$`,
    ),
  },
  python: {
    // <frozen runpy>   /usr/lib/python3.11/json/decoder.py   C:/Python312/Lib/threading.py   /var/runtime/bootstrap.py
    runtimeFile:
      /^<frozen |\/lib(64)?\/(python|pypy)\d[\d.]*t?\/|\/([Pp]ython[\d.-]*|\w*conda\d?|envs\/[^/]+|[\d.]+\/x(64|86)|cpython-[^/]+|PythonSoftwareFoundation[^/]+)\/Lib\/|\/python\d+\.zip\/|^\/var\/runtime\//,
    // The launchers that pip writes, and compiled Cython: /opt/venv/bin/pytest   pandas/_libs/index.pyx
    likelyLibraryFile:
      /\/(\.?venv|env|usr|usr\/local|\.local)\/bin\/[\w-]+$|\/Scripts\/[\w-]+(\.exe\/|-script\.py)|\.(pyx|pxi)$|\/_vendor\//,
  },
  jvm: {
    runtimeFunction: startsWith(
      'java jdk sun com.sun kotlin scala groovy.lang org.codehaus.groovy clojure.lang android com.android.internal dalvik libcore',
      '\\.',
    ),
    runtimeModule: /^(java|jdk)\./,
    libraryFile: /^<generated>$/,
    likelyLibraryFunction: startsWith(
      `javax jakarta kotlinx androidx com.android akka cats zio play reactor rx okhttp3 okio retrofit2 feign junit dagger
       ch.qos com.amazonaws com.azure com.fasterxml com.google com.intellij com.mongodb com.mysql com.netflix com.squareup com.zaxxer
       io.grpc io.ktor io.micrometer io.micronaut io.netty io.opentelemetry io.quarkus io.reactivex io.sentry io.undertow io.vertx
       net.bytebuddy oracle org.apache org.assertj org.eclipse org.glassfish org.gradle org.h2 org.hibernate org.jboss org.jetbrains
       org.junit org.mockito org.opentest4j org.postgresql org.scalatest org.slf4j org.springframework org.testng software.amazon`,
      '\\.',
    ),
  },
  dotnet: {
    runtimeFunction:
      /^(System|Mono|Interop|Internal|Microsoft\.(CSharp|Win32|VisualBasic))[.:+]|^\(wrapper |^lambda_method/,
    libraryFile: /\/Library\/PackageCache\//,
    likelyLibraryFunction: startsWith(
      `Microsoft MS Windows Unity UnityEngine UnityEditor Godot Xamarin Avalonia Azure Amazon Google Grpc Newtonsoft Npgsql MySql MySqlConnector
       MongoDB StackExchange Dapper AutoMapper Autofac Castle MediatR MassTransit Hangfire Polly Serilog NLog Swashbuckle FluentValidation
       FluentAssertions Moq NUnit Xunit`,
      '[.:]',
    ),
  },
  go: {
    // /usr/local/go/src/net/http/server.go   /opt/hostedtoolcache/go/1.22.2/x64/src/testing/testing.go
    runtimeFile: new RegExp(
      String.raw`(/(go|golang|goroot|go_sdk)([\d.-]*|/[\d.]+(/\w+)?)|/toolchain@[^/]+|\$GOROOT)/src/${anyOf(GO_STANDARD_PACKAGES)}/|^(_testmain\.go|<autogenerated>|_cgo_gotypes\.go)$`,
      'i',
    ),
    runtimeFunction: startsWith(`${GO_STANDARD_PACKAGES} panic`, '([./]|$)'),
    // With -trimpath: net/http/server.go
    likelyRuntimeFile: startsWith(GO_STANDARD_PACKAGES, '/'),
  },
  rust: {
    // /rustc/90c5418/library/core/src/option.rs   library/std/src/panicking.rs
    runtimeFile:
      /^\/rustc\/|\/rustlib\/src\/|(^|\/)(library\/|src\/lib)(core|std|alloc|test)\/|^\/rust\/deps\/|(^|\/)(sysdeps|csu|nptl)\//,
    runtimeFunction:
      /^<?&?(std|core|alloc|test)::|^<(F|fn\(\)) as (std|core)::|^(_|rust_|start_thread$|clone3?$|main$|<unknown>$|BaseThreadInitThunk|RtlUserThreadStart)/,
    likelyLibraryFunction:
      /^<?(tokio|anyhow|eyre|futures\w*|hyper|axum|actix\w*|tower\w*|serde\w*|rayon\w*|tracing\w*|backtrace)::/,
  },
  ruby: {
    // <internal:kernel>   /usr/lib/ruby/3.1.0/json/common.rb
    runtimeFile: /^<internal:|\/lib\/ruby\/(site_ruby\/|vendor_ruby\/)?(\d+\.\d|rubygems)|^org\/jruby\//,
    // The launchers that RubyGems writes: /usr/local/bundle/bin/rspec
    likelyLibraryFile: /\/(bundle|usr|usr\/local|shims|\d+\.\d+\.\d+)\/bin\/[\w-]+$|\/vendor_ruby\//,
  },
  php: {
    runtimeFile: /^(\[internal function\]|Unknown)$/,
    libraryFile: /^phar:|\/usr\/share\/php\/|\/vendor\/(bin|composer)\/[^/]+$/,
    likelyLibraryFile: /\/wp-(includes|admin)\/|\/(storage\/framework\/views|var\/cache)\//,
  },
  native: {
    // ../sysdeps/nptl/libc_start_call_main.h   /usr/include/c++/12/bits/stl_vector.h   vg_replace_malloc.c
    runtimeFile:
      /(^|\/)(sysdeps|csu|nptl|libsanitizer|compiler-rt|libstdc\+\+-v3|glibc[\w.-]*|include\/c\+\+|vctools)\/|(^|\/)vg_replace_\w+\.c$/,
    runtimeFunction:
      /^(\w+ )?(std::|__(GI_|libc|pthread|gnu_cxx|cxa|cxxabi|interceptor|[atm]san|ubsan|sanitizer|assert))|^(_start|start_thread|clone3?|_?pthread_\w+|_int_(free|malloc)|malloc_printerr)$/,
    runtimeModule:
      /(^|\/)(lib(c|m|pthread|stdc\+\+|c\+\+(abi)?|gcc_s|[atl]san|ubsan|dyld|system_\w+|clang_rt[\w.]*)[.-]|ld-|dyld$|vgpreload_|(ntdll|kernel32|ucrtbase)\b)/i,
    libraryFile: /^\/usr\/(local\/)?include\/|\/(\.conan2?|vcpkg(_installed)?|_deps)\//,
    likelyLibraryFile: /(^|\/)(third_?party|external|vendor)\//,
    likelyLibraryModule: /^\/(usr\/)?(local\/)?lib(64)?\//,
  },
  dart: {
    // dart:core-patch/growable_array.dart
    runtimeFile: /^(dart:|org-dartlang-sdk:)|(^|\/)dart-sdk\/|dart_sdk\.js$/,
    likelyLibraryFile: new RegExp(
      `^packages?[:/]${anyOf('flutter flutter_test flutter_bloc flutter_riverpod async bloc collection dio get go_router http matcher provider riverpod shelf stack_trace test test_api test_core')}/`,
    ),
  },
  elixir: {
    runtimeModule: startsWith('elixir stdlib kernel erts ex_unit mix iex logger eex crypto ssl inets', '\\b'),
    runtimeFunction:
      /^:(erlang|lists|maps|ets|gen|gen_server|gen_statem|proc_lib|supervisor|erl_eval|elixir\w*)\./,
    likelyLibraryModule:
      /^(phoenix|plug|ecto|cowboy|ranch|bandit|thousand_island|db_connection|postgrex|jason|oban|telemetry|absinthe|finch|req)(_\w+)?\b/,
  },
};
