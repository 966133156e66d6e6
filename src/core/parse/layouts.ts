import { javascriptStack } from './javascript/stack';
import { jvmException } from './jvm/exception';
import { jvmThreadDump } from './jvm/thread-dump';
import type { Layout } from './layout';
import { pythonTraceback } from './python/traceback';

/** Every layout that is read. Where two could take the same line, the stricter comes first. */
export const LAYOUTS: readonly Layout[] = [jvmThreadDump, jvmException, javascriptStack, pythonTraceback];
