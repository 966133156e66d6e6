import type { Language } from '../../parse/trace';
import { code } from '../../sentence';

/** What a failure is about, as far as its messages say. */
export interface Subject {
  language?: Language;
  /** The messages, in lower case. */
  text: string;
  /** The nearest own function, or a stand-in for it, to put in the middle of a sentence. */
  actor: string;
  host?: string;
  port?: string;
  /** The host and port, or a stand-in, to put in a sentence. */
  peer: string;
  /** The module, class or assembly that failed to load. */
  module?: string;
  path?: string;
  /** Without its query and credentials. */
  url?: string;
  /** The page that a browser made the request from. */
  origin?: string;
}

export function readSubject(text: string, actor: string, language?: Language): Subject {
  const { host, port } = readAddress(text);
  const address = host && port ? `${host.includes(':') ? `[${host}]` : host}:${port}` : host;
  const [, scheme, location] = URL_IN_TEXT.exec(text) ?? [];
  return {
    language,
    text: text.toLowerCase(),
    actor,
    host,
    port,
    peer: address ? code(address) : `the service that ${actor} calls`,
    module: firstCapture(text, MODULES),
    path: firstCapture(text, PATHS),
    url: scheme && location && scheme + location,
    origin: /from origin '([^']{1,255})'/.exec(text)?.[1],
  };
}

// https://user:pw@api.example.com:8443/v1/orders?key=1
const URL_IN_TEXT = /\b(https?:\/\/)(?:[^\s/@]{1,255}@)?([^\s"'<>?#,)]{0,254}[^\s"'<>?#,).:])/;

const ADDRESSES = [
  // HTTPSConnectionPool(host='api.example.com', port=443)
  /host='(?<host>[^']{1,255})', port=(?<port>\d{1,5})/,
  // connection to server at "db" (10.0.0.5), port 5432 failed      bind(2) for "127.0.0.1" port 80
  /(?:server at|for) "(?<host>[^"]{1,255})"(?: \([\w.:]{1,45}\))?,? port (?<port>\d{1,5})/,
  // Call failed ('127.0.0.1', 5432)
  /\('(?<host>[^']{1,255})', (?<port>\d{1,5})\b/,
  // Failed to connect to db port 5432
  /connect to (?<host>[\w.-]{1,255}) port (?<port>\d{1,5})/,
  // getaddrinfo ENOTFOUND db     UnknownHostException: db     Could not resolve host: db     getaddrinfo for db
  /(?:ENOTFOUND|EAI_AGAIN|UnknownHostException:|resolve host:|getaddrinfo for) (?!Unable )(?<host>[\w.-]{1,255})(?=[\s:;]|$)/,
  // dial tcp: lookup db on 127.0.0.11:53: no such host
  /: lookup (?<host>[\w.-]{1,255})(?: on |: )/,
  // Failed host lookup: 'db'     translate host name "db"     Failed to resolve 'db'     Host: db. is not in
  /(?:host lookup:|host name|resolve host|to resolve|not valid for) ["'](?<host>[^"']{1,255})["']|Host: (?<named>[\w.-]{1,255})\. is not/,
  // Dart prints the local port after the address: address = db, port = 38772
  /address = (?<host>[\w.:-]{1,255}),/,
  // ECONNREFUSED ::1:5432     dial tcp [::1]:5432     in use :::3000     listen tcp :8080
  /(?:[\s[](?<host>::1?)\]?|tcp ):(?<port>\d{2,5})\b/,
  // connect ECONNREFUSED 10.0.0.5:5432     read tcp 10.0.0.2:51234->10.0.0.5:5432     (db:5432)
  /(?:ECONN[A-Z]{4,7}|ETIMEDOUT|in use|tcp[46]?|(?:onnect|onnection|onnecting|address) (?:to|with)|to host|refused:?|known\.?|->|:\/\/) ?\(?(?:[\w.-]{0,255}\/)?(?<host>[a-zA-Z\d][\w.-]{0,254}):(?<port>\d{2,5})(?![\w-])/,
  // Port 8080 was already in use
  /\b[Pp]ort (?<port>\d{2,5})\b/,
];

function readAddress(text: string): { host?: string; port?: string } {
  for (const pattern of ADDRESSES) {
    const groups = pattern.exec(text)?.groups;
    if (groups) return { host: groups.host ?? groups.named, port: groups.port };
  }
  const [, scheme, location = ''] = URL_IN_TEXT.exec(text) ?? [];
  // An error that is not about the network often links to the documentation.
  if (!scheme || /\b(?:see|visit|background|more information)\b/i.test(text)) return {};
  const [host, port = scheme === 'https://' ? '443' : '80'] = (location.split('/', 1)[0] ?? '').split(':');
  return { host, port };
}

const MODULES = [
  // cannot import name 'a' from partially initialized module 'b'     cannot import name 'a' from 'b'
  /cannot import name '\w{1,255}' from (?:partially initialized module )?'([^']{1,255})'/,
  // Cannot find module 'x'     No module named 'x'     Class "X" not found     file or assembly 'X, Version=1'
  /(?:module|package|named|assembly|resolve|Class|Interface|Trait|required) ["']([^"',]{1,255})["',]/,
  // NoSuchMethodError: 'void com.acme.Cache.put(int)'
  /NoSuchMethodError: '?(?:[\w.$[\]]{1,255} )?([\w.$]{1,255})\.[\w$<>]{1,255}\(/,
  // cannot load such file -- x     NoClassDefFoundError: a/B     Could not find gem 'x'
  /(?:such file --|ClassNotFoundException:|NoClassDefFoundError:|UnsupportedClassVersionError:|already activated) (\S{1,255})/,
  // module Zz is not available     error while loading shared libraries: libx.so.1: cannot open
  /module (\S{1,255}) is not available|([\w.+-]{1,255}): cannot open shared object/,
];

const PATHS = [
  // ENOENT: no such file or directory, open 'a.json'     Permission denied: '/etc/a'     path = 'a'
  /(?:, [a-z]{2,12}|directory:|denied:|the path|find file|read file|write to file|path =) ["']([^"']{1,255})["']/,
  // No such file or directory @ rb_sysopen - a.json     NoSuchFileException: a.json
  /(?:(?:@ \w{1,30}|denied|directory) -|NoSuchFileException:|AccessDeniedException:) (.{1,255})/,
  // FileNotFoundException: a.json (No such file or directory)
  /FileNotFoundException: (.{1,255}?) \(/,
  // open /etc/a: permission denied     fopen(/etc/a): Failed to open stream     spawn git ENOENT
  /\b(?:open|stat|mkdir|remove|fork\/exec) ([^:]{1,255}): [a-z]|\(([^()]{1,255})\): [Ff]ailed to open|\bspawn(?:Sync)? (\S{1,255}) E[A-Z]/,
];

function firstCapture(text: string, patterns: readonly RegExp[]): string | undefined {
  return patterns.flatMap((pattern) => pattern.exec(text)?.slice(1) ?? []).find(Boolean);
}
