const MOST_TEXTS = 2000;
const MOST_CHARACTERS = 8_000_000;

/** A longer text is not worth remembering. */
export const LONGEST_REMEMBERED = 50_000;

/** What was found in recent texts. When it is full it starts afresh, so it does not grow with a log. */
export class Memory<T> {
  private readonly known = new Map<string, T>();
  private characters = 0;

  recall(text: string): T | undefined {
    return this.known.get(text);
  }

  remember(text: string, found: T): void {
    if (this.known.size >= MOST_TEXTS || this.characters > MOST_CHARACTERS) {
      this.known.clear();
      this.characters = 0;
    }
    this.characters += text.length;
    // A copy, since a slice of a string keeps the whole block of the log alive.
    this.known.set(structuredClone(text), found);
  }
}
