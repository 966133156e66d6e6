/** A test fails with this, then with what is wanted, for as long as a placeholder is left in it. */
export const PLACEHOLDER_MESSAGE = 'Placeholder not filled: ';

/** `Error: Placeholder not filled: the clock`, but not the source line that a runner echoes, which ends in a quote. */
const UNFILLED = new RegExp(`(?<!['"\`])${PLACEHOLDER_MESSAGE}(.+)`);

/** What the first placeholder that stopped a run stands for. */
export function unfilledPlaceholder(output: string): string | undefined {
  return UNFILLED.exec(output)?.[1]?.trim();
}

/** A line of a generated test that the user has to fill in: `placeholder('the clock')`, or in Go `t.Fatal("Placeholder…`. */
export const PLACEHOLDER_MARK = /\bplaceholder\(['"]|t\.Fatal\("Placeholder/;
