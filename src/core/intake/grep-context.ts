import type { Wrapper } from './line';

// 1042:   app.log:1042:
const MATCHING_LINE = /^(?:(?<file>[^\s:]{1,200}):)??(?<number>\d{1,9}):/;

/** The prefixes of `grep -n -C`, which differ: a matching line has `:` where the lines around it have `-`. */
export const peelGrepContext: Wrapper = (lines) => {
  const prefixLengths = new Map<number, number>();
  lines.forEach(({ text }, match) => {
    const { file, number } = MATCHING_LINE.exec(text)?.groups ?? {};
    if (!number || prefixLengths.has(match)) return;
    const prefixAt = (index: number, mark: string) => {
      const prefix = `${file ? file + mark : ''}${Number(number) + index - match}${mark}`;
      return lines[index]?.text.startsWith(prefix) ? prefix : undefined;
    };
    if (!prefixAt(match - 1, '-') && !prefixAt(match + 1, '-')) return;
    for (const step of [-1, 1]) {
      for (let index = match; ; index += step) {
        const prefix = prefixAt(index, '-') ?? prefixAt(index, ':');
        if (!prefix) break;
        prefixLengths.set(index, prefix.length);
      }
    }
  });
  if (prefixLengths.size === 0) return undefined;
  return [lines.map((line, index) => line.with(line.text.slice(prefixLengths.get(index) ?? 0)))];
};
