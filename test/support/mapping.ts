import assert from 'node:assert/strict';
import { readFailures } from '../../src/core/logs/read-failures';
import { resolveFailure } from '../../src/core/resolve/resolve';
import { codebaseOf } from './codebase';

export async function resolveText(project, trace, options = {}) {
  const [failure] = readFailures(trace).failures;
  assert.ok(failure, `no trace in:\n${trace}`);
  return resolveFailure(failure, codebaseOf(project), options);
}

/** Each frame as `path:line`, `a:1 | b:1` or `?`, with its origin unless that is `app`, and its drift. */
export function summary(failure) {
  const spell = ({ path, line }) => `${path}:${line}`;
  return failure.exceptions
    .flatMap(({ frames }) => frames)
    .map(({ origin, resolved, candidates, drift }) => {
      const place = resolved ? spell(resolved) : candidates && `either ${candidates.map(spell).join(' | ')}`;
      return [origin !== 'app' && origin, place ?? (origin === 'app' && '?'), drift]
        .filter(Boolean)
        .join(' ');
    });
}

export async function check(project, trace, expected, options = {}) {
  const failure = await resolveText(project, trace, options);
  assert.deepEqual(summary(failure), expected);
  return failure;
}

export const v8 = (...frames) => ['Error: failed', ...frames.map((frame) => `    at ${frame}`)].join('\n');
export const jvm = (...frames) =>
  ['java.lang.IllegalStateException: failed', ...frames.map((frame) => `\tat ${frame}`)].join('\n');
export const dotnet = (...frames) =>
  ['System.Exception: failed', ...frames.map((frame) => `   at ${frame}`)].join('\n');

/** Frames are `[file, line, function, source]`, crash site first. */
export function python(...frames) {
  const printed = frames
    .toReversed()
    .map(
      ([file, line, name, source]) =>
        `  File "${file}", line ${line}, in ${name}\n${source ? `    ${source}\n` : ''}`,
    );
  return `Traceback (most recent call last):\n${printed.join('')}ValueError: failed`;
}

/** Frames are `[function, file:line]`. */
export function go(...frames) {
  return `panic: failed\n\ngoroutine 1 [running]:\n${frames.map(([name, place]) => `${name}()\n\t${place} +0x1d\n`).join('')}`;
}
