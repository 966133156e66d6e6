/** Replaces `text.slice(start, end)`. Offsets count UTF-16 code units, as strings and editors do. */
export interface TextEdit {
  start: number;
  end: number;
  text: string;
}

/** Applies edits that were all computed against `text` and do not overlap. */
export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  let result = '';
  let copied = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    result += text.slice(copied, edit.start) + edit.text;
    copied = edit.end;
  }
  return result + text.slice(copied);
}
