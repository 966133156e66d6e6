import { peelCharacters } from './characters';
import { peelCodeSpan } from './code-span';
import { peelCsv } from './csv';
import { peelEscapes } from './escapes';
import { peelFences } from './fences';
import { peelFirstFrame } from './first-frame';
import { peelFlattening } from './flattening';
import { peelGrepContext } from './grep-context';
import { peelHardWrap, peelLikelyHardWrap } from './hard-wrap';
import { peelHtml } from './html';
import { peelJson } from './json';
import { Line, type Passage, type Wrapper } from './line';
import { peelMarkdown } from './markdown';
import { peelNewestFirst } from './newest-first';
import { peelPadding } from './padding';
import { peelPartialLines } from './partial-lines';
import { peelPrefixes } from './prefixes';
import { peelQuotedLines } from './quoted-lines';
import { peelTerminalCodes } from './terminal-codes';

/** Those that can be surest of their layer come first. */
const WRAPPERS: Wrapper[] = [
  peelTerminalCodes,
  peelCharacters,
  peelPartialLines,
  peelPadding,
  peelCsv,
  peelFences,
  peelCodeSpan,
  peelJson,
  peelHtml,
  peelHardWrap,
  peelMarkdown,
  peelQuotedLines,
  peelGrepContext,
  peelNewestFirst,
  peelPrefixes,
  peelLikelyHardWrap,
  peelEscapes,
  peelFlattening,
  peelFirstFrame,
];

/** Far more than any real input has. It keeps the time linear for one that never stops unfolding. */
const MOST_LAYERS = 16;

/** Peels wrappers, in whatever order they were put on, until only what the programs wrote is left. */
export function unwrap(texts: readonly string[]): Passage[] {
  return peel(texts.map((text, index) => new Line(text, index + 1)));
}

/** `unwrap`, for lines that know their place already. */
export function peel(lines: Passage, layersLeft = MOST_LAYERS): Passage[] {
  if (lines.length === 0) return [];
  if (layersLeft === 0) return [lines];
  for (const wrapper of WRAPPERS) {
    const inner = wrapper(lines);
    if (inner) return inner.flatMap((passage) => peel(passage, layersLeft - 1));
  }
  return [lines];
}
