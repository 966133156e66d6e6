const times = (count: number, linesOf: (index: number) => string[]) =>
  Array.from({ length: count }, (_, index) => linesOf(index)).flat();

export const FRAMES = 100_000;
export const CAUSES = 20_000;
export const LONG_LINE = 2 * 1024 * 1024;

/** A stack of `FRAMES` frames in each language. The benchmark times the same inputs. */
export const deepStacks: Record<string, () => string[]> = {
  javascript: () => ['RangeError: deep', ...times(FRAMES, (n) => [`    at walk (/app/tree.js:${n + 1}:5)`])],
  python: () => [
    'Traceback (most recent call last):',
    ...times(FRAMES, (n) => [`  File "/app/tree.py", line ${n + 1}, in walk`, '    walk()']),
    'RecursionError: deep',
  ],
  jvm: () => [
    'java.lang.StackOverflowError',
    ...times(FRAMES, (n) => [`\tat app.Tree.walk(Tree.java:${n + 1})`]),
  ],
  dotnet: () => [
    'System.Exception: deep',
    ...times(FRAMES, (n) => [`   at App.Tree.Walk() in /app/Tree.cs:line ${n + 1}`]),
  ],
  go: () => [
    'panic: deep',
    'goroutine 1 [running]:',
    ...times(FRAMES, (n) => ['main.walk()', `\t/app/tree.go:${n + 1} +0x1d`]),
  ],
  rust: () => [
    'stack backtrace:',
    ...times(FRAMES, (n) => [`  ${n}: tree::walk`, `      at ./src/tree.rs:${n + 1}:5`]),
  ],
  ruby: () => ['SystemStackError: deep', ...times(FRAMES, (n) => [`/app/tree.rb:${n + 1}:in 'walk'`])],
  php: () => [
    'Uncaught Error: deep in /app/tree.php:1',
    ...times(FRAMES - 1, (n) => [`#${n} /app/tree.php(3): walk()`]),
  ],
  native: () => times(FRAMES, (n) => [`#${n}  0x00005555 in walk (node=0x0) at tree.c:3`]),
  dart: () => times(FRAMES, (n) => [`#${n}      walk (package:app/tree.dart:3:5)`]),
  elixir: () => [
    '** (RuntimeError) deep',
    ...times(FRAMES, () => ['    (app 1.0) lib/tree.ex:3: Tree.walk/1']),
  ],
};

/** An exception with `CAUSES` causes, one within the other, in each language that prints causes. */
export const deepChains: Record<string, () => string[]> = {
  javascript: () => [
    ...times(CAUSES + 1, (n) => [
      `${n ? '  [cause]: ' : ''}Error: ${n}`,
      `    at retry (/app/job.js:3:5)${n < CAUSES ? ' {' : ''}`,
    ]),
    ...times(CAUSES, () => ['}']),
  ],
  python: () =>
    times(CAUSES + 1, (n) => [
      n ? 'The above exception was the direct cause of the following exception:' : '',
      'Traceback (most recent call last):',
      '  File "/app/job.py", line 3, in retry',
      `OSError: ${n}`,
    ]),
  // Each cause stands for all the frames of the one before, which would be 200 million if all were filled in.
  jvm: () =>
    times(CAUSES + 1, (n) => [
      `${n ? 'Caused by: ' : ''}java.io.IOException: ${n}`,
      '\tat app.Job.retry(Job.java:3)',
      `\t... ${n} more`,
    ]),
  dotnet: () => [
    ...times(CAUSES + 1, (n) => [`${n ? ' ---> ' : ''}System.IO.IOException: ${n}`]),
    ...times(CAUSES + 1, () => [
      '   at App.Job.Retry() in /app/Job.cs:line 3',
      '   --- End of inner exception stack trace ---',
    ]),
  ],
  ruby: () =>
    times(CAUSES + 1, (n) => [
      `/app/job.rb:${n + 1}:in 'retry': ${n} (IOError)`,
      "\tfrom /app/main.rb:3:in 'run'",
    ]),
  php: () =>
    times(CAUSES + 1, (n) => [
      `${n ? 'Next' : 'Uncaught'} Exception: ${n} in /app/job.php:3`,
      'Stack trace:',
      '#0 {main}',
    ]),
};

export const longMessage = () => [
  `TypeError: ${'tea '.repeat(LONG_LINE / 4)}`,
  '    at total (/app/cart.js:3:5)',
];
