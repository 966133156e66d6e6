import { frameOf, matchGroups } from '../frame';
import type { Frame } from '../trace';

// at app//org.shop.Cart.total(Cart.java:12) ~[shop-1.0.jar:1.0]
const FRAME = /^(?<at>at\s+)?(?<name>[^\s(][^(]*)\((?<place>[^()]*(?:\([^()]*\)[\\/][^()]*)?)\)(?<rest>.*)/;

// Cart.java:12     java.base@17/Native Method     SourceFile:3     :7     <generated>
const PLACE =
  /^(?:(?<module>[\w.]+(?:@[^/]+)?)\/)?(?:Native Method|Unknown Source|<generated>|(?<file>[^:/]*))(?::(?<line>-?\d+))?$/;

const SOURCE_FILE = /\.(?:java|kts?|scala|sc|groovy|gradle|clj[cs]?|jsp|aj)$/;

// /srv/shop/build.gradle:12     C:\shop\build.gradle:12: Gradle names a script by its whole path.
const SCRIPT_PLACE = /^(?<file>(?:\/|[A-Za-z]:[\\/])[^:]+\.(?:gradle|groovy|kts)):(?<line>\d+)$/;

// SourceFile     r8-map-id-5f3a     com.google.android.gms:play-services-base@@18.1.0
const SHRUNK_FILE = /^(?:SourceFile|ProGuard|PG|r8-map-id-\w+)$|@@/;

// plugins/org.shop@2.1/org.shop.Cart.total, but not the slash in Cart$$Lambda$14/0x0000000800c03000.run
const MODULE_AND_FUNCTION = /^(?:(?:[^/\s]*\/){0,2}(?<module>[^/\s]*)\/(?=\D))?(?<function>.*)/;

// ~[shop-1.0.jar!/:1.0]
const JAR = /^ ~?\[(?<module>[^\]:!]+\.jar)/;

/** A frame as `Throwable`, a thread dump, logback or a crash console prints it. */
export function readJvmFrame(text: string): Frame | undefined {
  const { at, name = '', place = '', rest = '' } = matchGroups(text, FRAME) ?? {};
  const located = name.includes('.') ? readPlace(place) : undefined;
  if (!located || located.file?.endsWith('.dart')) return undefined;

  // Only a source file tells a frame from .NET's or V8's once `at` is gone or a space comes before the bracket.
  const isUsualShape = at !== undefined && !name.endsWith(' ');
  const isJvmPlace = located.file
    ? SOURCE_FILE.test(located.file) || SHRUNK_FILE.test(located.file)
    : place !== '';
  if (!isJvmPlace && !(isUsualShape && located.line)) return undefined;
  if (!at && (/\s./.test(name) || !/^(?:;?$| ~?\[)/.test(rest))) return undefined;

  const named = matchGroups(name.trimEnd(), MODULE_AND_FUNCTION);
  const module = [named?.module, located.module, matchGroups(rest, JAR)?.module].find(Boolean);
  return frameOf({
    function: named?.function,
    file: located.file,
    line: located.file && located.line,
    module,
  });
}

function readPlace(place: string): Partial<Record<string, string>> | undefined {
  const script = matchGroups(place, SCRIPT_PLACE);
  if (script) return script;
  // The name that Google's libraries give their files has a colon of its own.
  return matchGroups(place, place.includes('@@') ? /^(?<file>.+):(?<line>\d+)$/ : PLACE);
}
