/** Quick tests of a line that holds a word, which spare the parsing of most files that a search finds. */
export const MENTIONS = {
  any: () => true,
  call: (line: string, word: string) => line.includes(`${word}(`),
  // class Cart   type Cart struct
  class: (line: string, word: string) =>
    /\b(?:class|interface|enum|record|struct|module|type|trait) $/.test(before(line, word)),
  // func total(   def total   TOTAL =
  global: (line: string, word: string) =>
    /^\s*(?:(?:func|def|function|var|const) )?$/.test(before(line, word)),
  method: (line: string, word: string) => !line.includes(`.${word}(`) && !line.includes(`>${word}(`),
  // cart.total = 0   cart.total ??= 0
  write: (line: string, word: string) =>
    line
      .split(word)
      .slice(1)
      .some((after) => /^ ?(?:\|\||\?\?)?=[^=]/.test(after)),
  change: (line: string, word: string) => line.includes(`${word}.`) || line.includes(`${word}[`),
  emit: (line: string) => EMITS.some((name) => line.includes(name)),
} satisfies Record<string, (line: string, word: string) => boolean>;

export type Mention = keyof typeof MENTIONS;

export const EMITS = ['emit', 'publish', 'dispatch', 'trigger', 'fire'];

export function isComment(line: string): boolean {
  return ['* ', '/*', '//', '# '].includes(line.trimStart().slice(0, 2));
}

function before(line: string, word: string): string {
  return line.slice(0, line.indexOf(word));
}
