import { type Node, textOf } from '../../syntax/model';
import { nameOf, within } from '../../syntax/queries';
import { isNothing } from '../nodes';

/** `console.error`, `this.logger.warn`, `log.Printf`, `System.err.println`, `e.printStackTrace`, `puts` */
const LOGS =
  /(?:^|[^a-z])(?:console|log|logs|logger|logging|slog|debug|warn|warnings|stderr|stdout|puts|p?print(?:f|ln|_r|_exc|stacktrace)?|f?puts|var_dump)(?![a-z])|logger\b/i;
/** `reject(e)`, `fmt.Errorf(…)`, `Objects.requireNonNull(a)`, `assertIsUser(a)`, `new TypeError(…)`, `sys.exit(1)` */
const RAISES =
  /^(?:reject|assert|invariant|ensure|validate|verify|throw|raise|fail|fatal|panic|abort|exit|die$|errorf|requireNonNull$|check(?:NotNull|Argument|State)|orElseThrow|badRequest)|(?:Error|Exception)$/i;
/** `res.status(400)`, `http.StatusBadRequest`, `{ error: … }`, `callback(err)`, `return nil, ErrMissing` */
const ERROR_VALUE =
  /^(?:[45]\d\d|[eE]rr(?:or)?s?|Err[A-Z]\w*|\w*(?:BadRequest|BAD_REQUEST|NotFound|NOT_FOUND)|exitCode)$/;

export function isLogging(node: Node): boolean {
  if (node.kind === 'return' && node.implicit) return node.value !== undefined && isLogging(node.value);
  if (node.kind === 'other') return /^(?:echo|print)\b/.test(textOf(node));
  if (node.kind !== 'call' || /^(?:fatal|panic)/i.test(nameOf(node) ?? '')) return false;
  return LOGS.test(textOf(node.callee).slice(-200));
}

/** Whether some code throws an error or hands one to its caller, rather than keeping quiet. */
export function reportsError(node: Node | undefined): boolean {
  if (!node || isLogging(node) || node.kind === 'function') return false;
  if (node.kind === 'throw') return true;
  if (node.kind === 'call' && RAISES.test(nameOf(node) ?? '')) return true;
  const isStatus =
    node.kind === 'literal' && node.type === 'number' && /status|code|head|\breturn\b.*,/i.test(around(node));
  const word = node.kind === 'pair' ? node.key : isStatus ? node.value : nameOf(node);
  return ERROR_VALUE.test(word ?? '') || node.children.some(reportsError);
}

/** What stands before a node on its line. */
function around({ file, start, column }: Node): string {
  return file.text.slice(start - Math.min(column - 1, 120), start);
}

/** What a handler does when it does nothing about an error; undefined when it does something. */
export function silenceOf(body: Node): 'is empty' | 'only logs' | undefined {
  const statements = body.kind === 'block' ? body.statements : [body];
  if (!statements.every(isIdle)) return undefined;
  return statements.some(isLogging) || within(body, 'call').length > 0 ? 'only logs' : 'is empty';
}

function isIdle(node: Node): boolean {
  switch (node.kind) {
    case 'jump':
    case 'literal':
      return true;
    case 'block':
      return node.statements.every(isIdle);
    case 'if':
      return [node.then, node.otherwise].every((branch) => !branch || isIdle(branch));
    case 'return':
      return !node.value || isNothing(node.value) || isLogging(node.value);
    default:
      // Python's `pass` and `...`, and a lone semicolon.
      return isLogging(node) || (node.kind === 'other' && node.children.length === 0);
  }
}
