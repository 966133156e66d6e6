import type { ResolvedFailure } from '../../resolve/resolved';
import { code } from '../../sentence';
import type { Node } from '../../syntax/model';
import { nameOf } from '../../syntax/queries';
import { hitsIn, isTestPath } from '../../syntax/search';
import type { FileChange } from './file-change';
import type { ReviewFinding } from './review';
import { betterPlace, type Scene } from './scene';

/** `ana@example.org`, `ORD-20931`, `10.2.0.7`, `4f9c01ab`, `3150` */
const TOKEN = /[\p{L}\p{N}][\p{L}\p{N}_@.+-]{1,200}/gu;
/** `'Ana Ruiz'` */
const QUOTED_NAME = /['"](\p{Lu}\p{Ll}{1,30}(?: \p{Lu}\p{Ll}{1,30}){1,3})['"]/gu;
/** `sha256`, `ISO-8859-1`, `TS2304`, `1000`, `8080`: these look like data, and belong to everyone. */
const COMMON =
  /^(?:(?:sha|utf|iso|rfc|cp|windows|aes|[hre]s|ts|cs|u?int|float)-?[\d-]+|\d0+|1024|2048|4096|8080|65535|\d{1,3}(?:\.\d{1,2})?|127\.0\.0\.1|0\.0\.0\.0)$/i;
/** Where a trace is meant to be kept: journals, notes and logs. */
const PROSE = /\.(?:md|txt|log|rst|lock|sum)$|-lock\.\w+$/;
const MOST_VALUES = 60;

/** Data from the failure that the diff copies into code or tests, or singles out for special treatment. */
export async function pastedTraceValues(scene: Scene): Promise<ReviewFinding[]> {
  const text = messagesOf(scene.failure);
  const tokens = [...new Set((text.match(TOKEN) ?? []).map((token) => token.replace(/[.+-]{1,9}$/, '')))];
  const names = [...text.matchAll(QUOTED_NAME)].flatMap(([, name]) => name ?? []);
  const identifying = [...tokens.filter(isIdentifying), ...names].slice(0, MOST_VALUES);

  const findings: ReviewFinding[] = [];
  for (const change of scene.changes.filter(({ path }) => !PROSE.test(path))) {
    const found = new Map<number, ReviewFinding>();
    const report = (line: number, details: Pick<ReviewFinding, 'message' | 'betterPlace'>) =>
      found.set(line, { rule: 'trace-value', path: change.path, line, ...details });
    for (const value of identifying) {
      const line = lineHolding(value, change);
      if (line === undefined || (await isInOldCode(value, change, scene))) continue;
      report(line, {
        message: `${code(value)} comes from the trace, and may be real data. Use a synthetic value.`,
      });
    }
    for (const { line, value } of specialCases(change, [...tokens, ...names], scene)) {
      report(
        line,
        betterPlace(
          scene,
          `This singles out ${code(value)}, the value in the trace, so the next such value fails again.`,
        ),
      );
    }
    findings.push(...found.values());
  }
  return findings;
}

function messagesOf({ exceptions, production }: ResolvedFailure): string {
  return [...exceptions.map(({ message }) => message.slice(0, 2000)), production?.requestId ?? ''].join('\n');
}

function isIdentifying(token: string): boolean {
  const digits = token.replace(/\D/g, '').length;
  return /@\w[\w-]*\.\w/.test(token) || (digits >= 3 && token.length >= 4 && !COMMON.test(token));
}

function lineHolding(value: string, { addedLines, path }: FileChange): number | undefined {
  return [...addedLines].find(([, text]) => hitsIn(path, text, value, true).length > 0)?.[0];
}

async function isInOldCode(value: string, { oldPath }: FileChange, { before }: Scene): Promise<boolean> {
  if ((await before.read(oldPath))?.includes(value)) return true;
  return (await before.search(value, { near: oldPath, wholeWord: true, limit: 1 })).length > 0;
}

/** New comparisons with a value of the message. At the producer, a new case is how a fix looks. */
function specialCases(
  change: FileChange,
  values: readonly string[],
  { origin, trail }: Scene,
): { line: number; value: string }[] {
  if (isTestPath(change.path) || !origin || origin.isChanged) return [];
  const compared = (nodes: readonly Node[] = []) =>
    nodes.flatMap((node) => {
      const isValue =
        node.kind === 'literal' &&
        (node.type === 'string' || node.type === 'number') &&
        values.includes(node.value);
      return isValue && isCompared(node) && node.value !== trail?.value.detail
        ? { node, key: node.value }
        : [];
    });
  return change
    .newAmong(compared(change.before?.nodes), compared(change.after?.nodes))
    .map(({ node, key }) => ({ line: node.line, value: key }));
}

function isCompared({ parent }: Node): boolean {
  if (parent?.kind === 'unary') return isCompared(parent);
  if (parent?.kind === 'binary') {
    const asksForType = parent.left.kind === 'unary' && parent.left.operator === 'typeof';
    return ['==', '!='].includes(parent.operator) && !asksForType;
  }
  return parent?.kind === 'case' || /^equals/i.test(nameOf(parent) ?? '');
}
