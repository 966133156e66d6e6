import { attach, type Draft } from '../draft';
import type { Lines } from '../lines';
import { CHAIN_LINK, chainRelation } from './exception-line';

/** One exception with its frames, as one of Python's layouts prints it. */
export interface Block {
  draft: Draft;
  last: number;
}

/** Python prints a chain oldest first, with a sentence between the blocks; the last block is the one raised. */
export function readChain(
  lines: Lines,
  firstBlock: Block,
  readBlock: (at: number) => Block | undefined,
): Block {
  let block = firstBlock;
  for (let link = lines.next(block.last); CHAIN_LINK.test(lines.text(link)); link = lines.next(block.last)) {
    const later = readBlock(lines.next(link));
    if (!later) return { draft: block.draft, last: link };
    attach(later.draft, chainRelation(lines.text(link)), block.draft);
    block = later;
  }
  return block;
}
