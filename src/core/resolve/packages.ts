import type { Frame, Language } from '../parse/trace';
import { baseName } from '../workspace';
import { plainPath } from './printed-path';

/** The package that a frame says it is in. */
export interface PackageReference {
  /** As its manifest names it. For Go, the import path of the file's folder. */
  name: string;
  /** The file, from the package's folder. Absent when the frame names only the package. */
  path?: string;
  /** It ran from a folder of installed packages. */
  isInstalled: boolean;
  /** Where a project keeps its own installed copy of the file. `*` stands for any one folder. */
  copies: string[];
}

export function packageOf(frame: Frame, language: Language): PackageReference | undefined {
  return frame.file ? READERS[language]?.(`/${plainPath(frame.file)}`, frame) : undefined;
}

const installed = (name: string, path: string, ...copies: string[]): PackageReference => ({
  name,
  path,
  isInstalled: true,
  copies,
});

/** Each gets the plain path with a slash in front. */
const READERS: Partial<Record<Language, (file: string, frame: Frame) => PackageReference | undefined>> = {
  javascript(file) {
    const inner = after(file, '/node_modules/');
    if (inner === undefined) return undefined;
    const [name, path] = splitAt(inner, inner.startsWith('@') ? 2 : 1);
    return installed(name, path, file.slice(file.indexOf('/node_modules/') + 1), `node_modules/${inner}`);
  },

  python(file) {
    // /usr/lib/python3/dist-packages/yaml/loader.py   /lib/requests-2.0-py3.9.egg/requests/api.py
    const path = after(file, '.egg/') ?? after(file, '/site-packages/') ?? after(file, '/dist-packages/');
    if (path === undefined) return undefined;
    const copies = ['.venv', 'venv', 'env'].flatMap((venv) =>
      ['lib/*', 'Lib'].map((lib) => `${venv}/${lib}/site-packages/${path}`),
    );
    return installed(splitAt(path, 1)[0].replace(/\.py$/, ''), path, ...copies);
  },

  ruby(file, { module }) {
    // As Rails shortens it: rack (3.0.8) lib/rack.rb
    const shortened = /^([\w-]+) \(([\w.-]+)\)$/.exec(module ?? '');
    // /usr/local/bundle/gems/rack-3.0.8/lib/rack.rb   /bundler/gems/rack-4f2a9c1d0b7e/lib/rack.rb
    const [folder, inGem] = splitAt(after(file, '/gems/') ?? '', 1);
    const [, name, version] = shortened ?? /^(.+?)-(\d+\.\d.*|[\da-f]{12})$/.exec(folder) ?? [];
    const rest = shortened ? file.slice(1) : inGem;
    if (!name || !version) return undefined;
    return installed(
      name,
      rest,
      ...['vendor/bundle', '.bundle'].map((home) => `${home}/ruby/*/gems/${name}-${version}/${rest}`),
    );
  },

  php(file) {
    // Laravel keeps the user's own overrides in resources/views/vendor.
    const inner = /\/(views|lang)\/vendor\//.test(file) ? undefined : after(file, '/vendor/');
    const [name, path] = splitAt(inner ?? '', 2);
    return path ? installed(name, path, `vendor/${name}/${path}`) : undefined;
  },

  go(file, frame) {
    // /go/pkg/mod/github.com/!burnt!sushi/toml@v1.3.2/decode.go   /app/vendor/github.com/lib/pq/conn.go
    const inner =
      after(file, '/pkg/mod/') ??
      after(file, '/vendor/') ??
      (/^\/[^/][^@]*@v\d/.test(file) ? file.slice(1) : undefined);
    const path = baseName(file);
    if (inner !== undefined) {
      const plain = inner
        .replace(/@v[^/]*/, '')
        .replace(/!([a-z])/g, (_, letter: string) => letter.toUpperCase());
      return installed(plain.slice(0, -path.length - 1), path, `vendor/${plain}`);
    }
    // With -trimpath the file starts with its import path. Otherwise the function does.
    const isTrimmed = /^\/[\w-]+\.[\w.-]+\//.test(file);
    const name = isTrimmed
      ? file.slice(1, -path.length - 1)
      : /^((?:[^[(]*\/)?[^./[(]+)\./.exec(frame.function ?? '')?.[1];
    return name && name !== 'main' && name !== 'command-line-arguments'
      ? { name: name.replaceAll('%2e', '.').replace(/_test$/, ''), path, isInstalled: false, copies: [] }
      : undefined;
  },

  rust(file, frame) {
    // /.cargo/registry/src/index.crates.io-6f17/anyhow-1.0.86/src/error.rs   /.cargo/git/checkouts/tokio-1a2b/9c1d0b7/src/lib.rs
    const [index, inIndex] = splitAt(
      after(file, '/registry/src/') ?? after(file, '/git/checkouts/') ?? '',
      1,
    );
    const [folder, path] = splitAt(index ? inIndex : (after(file, '/vendor/') ?? ''), 1);
    const name = (file.includes('/git/checkouts/') ? index : folder).replace(/-(\d+\.\d.*|[\da-f]{16})$/, '');
    if (index ? path : path.startsWith('src/'))
      return installed(name, path, `vendor/${folder}/${path}`, `vendor/${name}/${path}`);
    // <shop_core::Cart as core::fmt::Display>::fmt
    const crate = /^<?(\w+)::/.exec(frame.function ?? '')?.[1];
    return crate ? { name: crate, isInstalled: false, copies: [] } : undefined;
  },

  dart(file) {
    // package:shop/cart.dart   /.pub-cache/hosted/pub.dev/http-1.2.0/lib/http.dart
    const [, name, path] = /^\/packages?[:/](\w+)\/(.+)/.exec(file) ?? [];
    if (name && path && !path.startsWith('lib/'))
      return { name, path: `lib/${path}`, isInstalled: false, copies: [] };
    const [, cached, rest] =
      /\/(?:\.pub-cache|Pub\/Cache)\/hosted\/[^/]+\/(\w+)-[^/]+\/(.+)/.exec(file) ?? [];
    return cached && rest ? installed(cached, rest) : undefined;
  },

  elixir(file, frame) {
    const inner = after(file, '/deps/');
    if (inner && /^\w+\/(lib|src)\//.test(inner)) return installed(...splitAt(inner, 1), `deps/${inner}`);
    // (plug 1.15.3) lib/plug/conn.ex
    const name = /^\w+/.exec(frame.module ?? '')?.[0];
    if (!name) return undefined;
    const isInPackage = /^\/(lib|src|test)\//.test(file);
    return {
      name,
      ...(isInPackage && { path: file.slice(1) }),
      isInstalled: false,
      copies: [`deps/${name}${file}`],
    };
  },
};

/** What follows the last `marker`. */
function after(path: string, marker: string): string | undefined {
  const at = path.lastIndexOf(marker);
  return at < 0 ? undefined : path.slice(at + marker.length);
}

function splitAt(path: string, segmentCount: number): [string, string] {
  const segments = path.split('/');
  return [segments.slice(0, segmentCount).join('/'), segments.slice(segmentCount).join('/')];
}
