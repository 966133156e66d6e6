import { code } from '../../sentence';
import { shell, THREAD_DUMP, type FailurePattern } from './pattern';

export const POOL: FailurePattern = {
  id: 'pool-exhausted',
  name: 'Pool exhausted',
  class: 'resource',
  intermittent: true,
  types: [
    'ActiveRecord::ConnectionTimeoutError',
    'ConnectionPool::TimeoutError',
    'ConnectionPoolTimeoutException',
    'PoolTimeout',
    'EmptyPoolError',
    'KnexTimeoutError',
  ],
  // prettier-ignore
  phrases: [
    'connection is not available, request timed out', 'queuepool limit', 'pool exhausted',
    'pool is exhausted', 'connection from the pool', 'connection from the connection pool',
    'connection from pool', 'max pool size was reached', 'pool has been exhausted', 'connection pool timeout',
    'pooltimedout', 'pool timed out', 'too many connections', 'too many clients',
    'remaining connection slots', 'request was dropped from queue', 'timeout acquiring a connection',
    'timeout exceeded when trying to connect',
    'rejected from java.util.concurrent.threadpoolexecutor … running',
  ],
  collect: ({ text }) => [
    { what: "The pool's counts of busy, idle and waiting, over time" },
    /postgres|psycopg|npgsql|too many clients|connection slots/.test(text) && {
      what: 'What the open sessions are doing',
      command: 'psql -c "select state, count(*) from pg_stat_activity group by state"',
    },
    /mysql|maria/.test(text) && {
      what: 'What the open sessions are doing',
      command: 'mysql -e "show full processlist"',
    },
    { what: 'Who is holding the pool while others wait', command: THREAD_DUMP },
  ],
  causes: ({ actor }) => [
    {
      title: `The pool that ${actor} waits for has a leak`,
      statement: `Some path, often an error path, takes from the pool and never gives back; ${actor} is only the next to ask.`,
      test: 'Stop the traffic and watch the busy count.',
      refutedIf: 'it falls to zero',
    },
    {
      title: `Slow work holds the pool that ${actor} needs`,
      statement:
        'Everything is given back, but long queries or calls keep more in use at once than the pool has.',
      test: 'Compare the times of the failures with load and with slow work.',
      refutedIf: 'the pool is also full when the process is quiet',
    },
  ],
  prevention:
    'Take from the pool only in a scope that gives back on every path, and alert on the number waiting.',
};

export const DESCRIPTORS: FailurePattern = {
  id: 'descriptors-exhausted',
  name: 'Too many open files',
  class: 'resource',
  intermittent: true,
  types: ['EMFILE'],
  phrases: [
    'emfile',
    'enfile',
    'too many open files',
    'limit for number of file watchers',
    'inotify instances',
    'inotify watch limit',
  ],
  collect: () => [
    { what: 'What the process holds open', command: 'lsof -nP -p PID' },
    { what: 'The limit, in the shell that starts it', command: 'ulimit -n' },
  ],
  causes: ({ actor }) => [
    {
      title: `Files or sockets leak before ${actor} runs`,
      statement: `Something opens and never closes; ${actor} may only be the first to find none left.`,
      test: 'List what is open twice, some minutes apart.',
      refutedIf: 'the list does not grow',
    },
    {
      title: `Too many calls of ${actor} are open at once`,
      statement: 'Each is closed in the end, but nothing limits how many run together.',
      test: 'Run the work ten at a time.',
      refutedIf: 'it fails after the same amount of work',
    },
  ],
  prevention: 'Open files and sockets in a scope that closes them, and cap how many are open at once.',
};

export const MEMORY: FailurePattern = {
  id: 'out-of-memory',
  name: 'Out of memory',
  class: 'resource',
  intermittent: true,
  types: [
    'OutOfMemoryError',
    'OutOfMemoryException',
    'MemoryError',
    '_ArrayMemoryError',
    'NoMemoryError',
    'bad_alloc',
  ],
  // prettier-ignore
  phrases: [
    'out of memory', 'out-of-memory', 'enomem', 'cannot allocate memory', 'allowed memory size of',
    'std::bad_alloc', 'memory allocation of … failed', 'array buffer allocation failed',
    'cannot allocate … bytes of memory', 'exhausted heap space',
  ],
  collect: ({ actor }) => [
    {
      what: 'What fills the heap',
      command: {
        javascript: 'node --heapsnapshot-near-heap-limit=1 SCRIPT',
        python: 'python -m memray run SCRIPT',
        jvm: 'jcmd PID GC.class_histogram',
        dotnet: 'dotnet-gcdump collect --process-id PID',
        go: 'go test -memprofile mem.out',
        rust: 'heaptrack PROGRAM',
        native: 'heaptrack PROGRAM',
        ruby: 'ruby-memory-profiler run -- ruby SCRIPT',
        php: 'php -d xdebug.mode=profile SCRIPT',
        dart: 'dart run --observe',
      },
    },
    { what: `Memory use over time, and the size of the input to ${actor}` },
  ],
  causes: ({ actor }) => [
    {
      title: `One call of ${actor} holds too much at once`,
      statement: `The allocation failed in ${actor}, as it would if that reads or builds a whole input in memory.`,
      test: 'Run the same input in a fresh process.',
      refutedIf: 'it passes with memory to spare',
    },
    {
      title: `Memory leaks elsewhere, and ${actor} asked last`,
      statement:
        'A cache, a list or a set of listeners only grows. The frame that fails is then a bystander.',
      test: 'Compare two heap snapshots taken some minutes apart.',
      refutedIf: 'the live heap is the same size',
    },
  ],
  prevention: 'Stream or page large inputs, and give each cache and queue a maximum size.',
};

export const DISK: FailurePattern = {
  id: 'disk-full',
  name: 'No space left',
  class: 'resource',
  intermittent: true,
  phrases: [
    'enospc',
    'no space left on device',
    'not enough space on the disk',
    'disk quota exceeded',
    'database or disk is full',
  ],
  collect: () => [
    { what: 'Free space on each volume', command: 'df -h' },
    { what: 'Free inodes on each volume', command: 'df -i' },
  ],
  causes: ({ actor }) => [
    {
      title: `The volume that ${actor} writes to is full`,
      statement: 'Logs, temporary files or one large output have used up its space or its inodes.',
      test: 'Read the free space and inodes while the work runs.',
      refutedIf: 'both stay well above zero',
    },
  ],
  prevention: 'Remove temporary files on every path, rotate logs, and alert on free space.',
};

export const PORT_IN_USE: FailurePattern = {
  id: 'port-in-use',
  name: 'Port already in use',
  class: 'configuration',
  intermittent: false,
  phrases: [
    'eaddrinuse',
    'address already in use',
    'addrinuse',
    'only one usage of each socket address',
    'port … was already in use',
  ],
  collect: ({ port }) => [
    { what: 'The process that holds the port', command: shell`lsof -nP -iTCP:${port} -sTCP:LISTEN` },
  ],
  causes: ({ actor, port }) => [
    {
      title: `Another process holds ${port ? `port ${code(port)}` : `the port that ${actor} wants`}`,
      statement: 'An earlier run that never ended, or another service, is listening there.',
      test: 'List the listeners on the port while this program is stopped.',
      refutedIf: 'there are none',
    },
    {
      title: `This program listens twice, through ${actor}`,
      statement: 'A reload, a second worker or two test files start the same server.',
      test: `Log each call of ${actor} with the process id.`,
      refutedIf: 'there is only one',
    },
  ],
  prevention: 'Close the server on shutdown, and let tests listen on port 0.',
};
