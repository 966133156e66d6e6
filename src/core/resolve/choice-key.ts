import type { Frame } from '../parse/trace';
import { JVM_SOURCE, plainPath } from './printed-path';

/** What the user's choice among a frame's candidates is remembered by. */
export function choiceKey({ file, line, function: name = '' }: Frame): string {
  if (!file || !line) return name;
  const path = plainPath(file);
  // `Util.java` says too little without the package in `com.shop.Util.round`.
  const qualifier = JVM_SOURCE.test(path) ? name.split('.').slice(0, -2) : [];
  return [...qualifier, path].join('/');
}
