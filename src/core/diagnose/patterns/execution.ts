import { THREAD_DUMP, type FailurePattern } from './pattern';

export const STACK_OVERFLOW: FailurePattern = {
  id: 'stack-overflow',
  name: 'Stack overflow',
  class: 'code',
  intermittent: false,
  types: [
    'RecursionError',
    'StackOverflowError',
    'StackOverflowException',
    'SystemStackError',
    'InsufficientExecutionStackException',
  ],
  // prettier-ignore
  phrases: [
    'maximum call stack size', 'too much recursion', 'maximum recursion depth', 'stack level too deep',
    'stack overflow', 'stack-overflow', 'has overflowed its stack', 'goroutine stack exceeds',
    'maximum function nesting level', 'detected a possible infinite loop',
  ],
  collect: ({ actor }) => [
    { what: `The arguments of ${actor} on the first ten turns` },
    {
      what: 'The bottom of the stack, where the recursion starts',
      command: {
        javascript: 'node --stack-trace-limit=100000 SCRIPT',
        jvm: 'java -XX:MaxJavaStackTraceDepth=0 -jar JAR',
        rust: 'rust-gdb -batch -ex run -ex "bt -30" PROGRAM',
        native: 'gdb -batch -ex run -ex "bt -30" PROGRAM',
      },
    },
  ],
  causes: ({ actor }) => [
    {
      title: `The recursion through ${actor} never reaches its base case`,
      statement: `Each turn hands ${actor} the same input, or the data has a cycle, so no turn is the last.`,
      test: `Log the arguments of ${actor} for a hundred turns.`,
      refutedIf: 'they never repeat, and move towards an end',
    },
    {
      title: `The input is too deep for the recursion in ${actor}`,
      statement: `The recursion through ${actor} would end, but needs more turns than the stack has room for.`,
      test: 'Run it on a tenth of the input.',
      refutedIf: 'it still overflows',
    },
  ],
  prevention:
    'Keep a set of what was visited, or walk data of unknown depth with a loop and an explicit stack.',
};

export const DATABASE_LOCK: FailurePattern = {
  id: 'database-lock',
  name: 'Database deadlock or lock wait',
  class: 'concurrency',
  intermittent: true,
  types: ['DeadlockDetected', 'TRDeadlockDetected', 'Deadlocked', 'DeadlockLoserDataAccessException'],
  // prettier-ignore
  phrases: [
    'error: deadlock detected', 'deadlock_detected', 'deadlock found when trying', 'deadlock victim',
    'ora-00060', 'waits for sharelock', 'pq: deadlock detected', '40p01', 'lock wait timeout exceeded',
    'database is locked', 'sqlite_busy',
  ],
  collect: ({ text }) => [
    /deadlock found|lock wait timeout/.test(text)
      ? {
          what: 'Both transactions, and the locks that they hold',
          command: 'mysql -e "show engine innodb status"',
        }
      : /deadlock.detected|40p01/.test(text)
        ? { what: "Both statements, from the server's log", command: 'psql -c "select pg_current_logfile()"' }
        : { what: 'The other transaction that was open at the time' },
  ],
  causes: ({ actor, text }) => [
    text.includes('deadlock') && {
      title: `Another transaction locks rows in the opposite order to ${actor}`,
      statement: 'Each holds a lock that the other needs, so the database ended this one.',
      test: "Compare the order of the writes in the two transactions of the database's report.",
      refutedIf: 'both take the same locks in the same order',
    },
    {
      title: `A long transaction holds the lock that ${actor} needs`,
      statement: 'It stays open across slow work, or is never committed.',
      test: 'List the open transactions with their ages while the failure happens.',
      refutedIf: 'all of them are short',
    },
  ],
  prevention:
    'Write rows in one fixed order, keep transactions short, and retry the whole transaction when it loses.',
};

export const DEADLOCK: FailurePattern = {
  id: 'deadlock',
  name: 'Deadlock',
  class: 'concurrency',
  intermittent: true,
  types: ['LockRecursionException', '_DeadlockError'],
  // prettier-ignore
  phrases: [
    'all goroutines are asleep', 'java-level deadlock', 'no live threads left', 'deadlock; recursive locking',
    'deadlock detected', 'deadlock avoided', 'edeadlk', 'lock-order-inversion', 'would result in deadlock',
    'process attempted to call itself',
  ],
  collect: () => [
    { what: 'What each thread holds and waits for', command: THREAD_DUMP },
    { what: 'Whether it also happens with one worker' },
  ],
  causes: ({ actor, text }) => [
    !text.includes('java-level') && {
      title: `Nothing is left to wake ${actor}`,
      statement: `The send, close, reply or unlock that ${actor} waits for is skipped on some path, or is its own to make.`,
      test: 'Log the matching send, close, reply or unlock.',
      refutedIf: 'it runs, on another thread',
    },
    {
      title: `Another thread takes locks in the opposite order to ${actor}`,
      statement: 'Each holds one lock and waits for the other.',
      test: 'List the locks that each blocked thread holds.',
      refutedIf: 'none holds what another waits for',
    },
  ],
  prevention: 'Take locks in one fixed order, release them in a scope, and give each wait a deadline.',
};

export const DATA_RACE: FailurePattern = {
  id: 'data-race',
  name: 'Data race',
  class: 'concurrency',
  intermittent: true,
  // prettier-ignore
  phrases: [
    'data race', 'concurrent map writes', 'concurrent map read and map write', 'concurrent map iteration',
    'non-concurrent collections must have exclusive access', 'a second operation was started on this context',
  ],
  collect: ({ actor }) => [
    {
      what: 'The stacks of both accesses',
      command: { go: 'go test -race ./...', native: 'cc -g -fsanitize=thread SOURCES' },
    },
    { what: `The other code that can reach the object which ${actor} uses` },
  ],
  causes: ({ actor }) => [
    {
      title: `The data that ${actor} uses is shared with no lock`,
      statement: `Another thread or task writes it while ${actor} is using it.`,
      test: 'Put one lock around every access, and repeat under load.',
      refutedIf: 'it is reported again at the same place',
    },
  ],
  prevention: 'Give the data one owner, or one lock that every access takes.',
};

export const CONCURRENT_MODIFICATION: FailurePattern = {
  id: 'concurrent-modification',
  name: 'Collection changed during iteration',
  class: 'concurrency',
  intermittent: true,
  types: ['ConcurrentModificationException', 'ConcurrentModificationError'],
  // prettier-ignore
  phrases: [
    'changed size during iteration', 'keys changed during iteration', 'mutated during iteration',
    'into hash during iteration', 'collection was modified', 'concurrent modification during iteration',
    'already borrowed', 'already mutably borrowed',
  ],
  collect: ({ actor }) => [
    { what: `Each add and remove on the collection that ${actor} goes through, with its thread` },
  ],
  causes: ({ actor, language }) => [
    {
      title: `The loop in ${actor} changes its own collection`,
      statement:
        'Its body, or something that the body calls, adds or removes an item. No second thread is needed.',
      test: 'Run the same input on one thread.',
      refutedIf: 'it passes every time',
    },
    language !== 'rust' && {
      title: `Another thread or task changes the collection under ${actor}`,
      statement: 'The collection is shared, and the loop does not hold the lock that writers take.',
      test: 'Log the thread or task of each write.',
      refutedIf: "every write comes from the loop's own",
    },
  ],
  prevention: 'Iterate over a copy, or collect the changes and apply them after the loop.',
};
