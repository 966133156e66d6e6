/** With a shorter id, a step is so short that the regular expression alone is quicker. */
const SHORTEST_FOR_STEPS = 9;
const LONGEST_STEP = 255;
const GRAM = 3;

/**
 * Finds any of many ids in a text. A regular expression would try each of them at every character.
 * This looks at three characters, and steps as far on as no id could have them (Wu and Manber's search).
 */
export class IdSearch {
  private readonly anywhere: RegExp;
  private readonly here: RegExp;
  /** How much of the start of each id the steps go by. */
  private readonly window: number;
  private readonly steps = new Uint8Array(2 ** 15);

  constructor(ids: readonly string[]) {
    const source = `(?:${ids.map(patternOf).join('|')})(?![A-Za-z\\d])`;
    this.anywhere = new RegExp(source, 'g');
    this.here = new RegExp(source, 'y');
    this.window = Math.min(LONGEST_STEP, ...ids.map(({ length }) => length));
    const last = this.window - GRAM;
    this.steps.fill(last + 1);
    for (let at = 0; at <= last; at++) for (const id of ids) this.steps[gramAt(id, at)] = last - at;
  }

  /** Where the next id starts, or -1. */
  indexIn(text: string, from: number): number {
    const { anywhere, here, window, steps } = this;
    if (window < SHORTEST_FOR_STEPS) {
      anywhere.lastIndex = from;
      return anywhere.exec(text)?.index ?? -1;
    }
    for (let at = from; at + window <= text.length;) {
      const step = steps[gramAt(text, at + window - GRAM)] ?? 0;
      if (step === 0) {
        here.lastIndex = at;
        if (here.test(text)) return at;
      }
      at += step || 1;
    }
    return -1;
  }

  allIn(line: string): string[] {
    return line.match(this.anywhere) ?? [];
  }
}

function gramAt(text: string, at: number): number {
  return ((text.charCodeAt(at) << 10) ^ (text.charCodeAt(at + 1) << 5) ^ text.charCodeAt(at + 2)) & 0x7fff;
}

/** A bare number would be found on every line. */
function patternOf(id: string): string {
  const literal = id.replace(/[.+|]/g, '\\$&');
  return /^\d{1,8}$/.test(id) ? `[dD]"?[=:] ?"?${literal}` : literal;
}
