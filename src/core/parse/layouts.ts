import { dartStack } from './dart';
import { dotnetException } from './dotnet/exception';
import { erlangException, erlangTerm } from './elixir/erlang';
import { elixirException } from './elixir/exception';
import { ginRecovery } from './go/gin';
import { goPanic } from './go/panic';
import { goRace } from './go/race';
import { goTestify } from './go/testify';
import { browserConsole, chromeConsole } from './javascript/console';
import { errorOverlay } from './javascript/overlay';
import { javascriptStack } from './javascript/stack';
import { denoAggregate, nodeStackless, nodeThrownValue } from './javascript/stackless';
import { tapDiagnostic } from './javascript/tap';
import { jvmException } from './jvm/exception';
import { jvmThreadDump } from './jvm/thread-dump';
import type { Layout } from './layout';
import { appleCrashReport } from './native/apple';
import { gdbBacktrace } from './native/gdb';
import { lldbBacktrace } from './native/lldb';
import { sanitizerReport } from './native/sanitizer';
import { valgrindError } from './native/valgrind';
import { phpPlaces, symfonyConsole } from './php/console';
import { phpError } from './php/error';
import { phpException } from './php/exception';
import { debugpyException } from './python/debugpy';
import { pythonFaulthandler } from './python/faulthandler';
import { ipythonTraceback } from './python/ipython';
import { pytestLine, pytestReport } from './python/pytest';
import { richTraceback } from './python/rich';
import { pythonTraceback } from './python/traceback';
import { minitestFailure, rubyBacktrace } from './ruby/backtrace';
import { rubyUncaught } from './ruby/uncaught';
import { rustBacktrace, rustPanic, rustPanicReport } from './rust';

/** Every layout that is read. Where two could take the same line, the stricter comes first. */
export const LAYOUTS: readonly Layout[] = [
  jvmThreadDump,
  jvmException,
  javascriptStack,
  chromeConsole,
  browserConsole,
  tapDiagnostic,
  errorOverlay,
  nodeStackless,
  nodeThrownValue,
  denoAggregate,
  pythonFaulthandler,
  richTraceback,
  ipythonTraceback,
  debugpyException,
  pythonTraceback,
  pytestReport,
  pytestLine,
  goRace,
  goTestify,
  goPanic,
  ginRecovery,
  rustPanic,
  rustPanicReport,
  rustBacktrace,
  rubyUncaught,
  rubyBacktrace,
  minitestFailure,
  phpException,
  phpError,
  symfonyConsole,
  phpPlaces,
  dartStack,
  sanitizerReport,
  gdbBacktrace,
  lldbBacktrace,
  valgrindError,
  appleCrashReport,
  elixirException,
  erlangException,
  erlangTerm,
  dotnetException,
];
