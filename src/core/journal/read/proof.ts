import { type Entry, type Journal, type RecordedReview, type Run, RUN_OUTCOMES } from '../journal';
import type { Links } from '../links';
import { type Label, readTime } from '../vocabulary';
import { type Field, fieldEntries, fieldNamed, fieldsOf } from './fields';
import { type Block, type Layout, sectionBlock } from './layout';

export function readReproduction(layout: Layout, links: Links): Pick<Journal, 'test' | 'runs' | 'bisects'> {
  const fields = fieldsOf(layout.text, sectionBlock(layout, 'Reproduction'));
  const entries = (label: Label) => fieldEntries(fieldNamed(fields, label), links);
  const [path] = entries('Test').flatMap(pathOf);
  return {
    test: path === undefined ? undefined : { path, level: entries('Level')[0]?.sentence },
    runs: entries('Runs').flatMap(readRun),
    bisects: entries('Bisect'),
  };
}

/** A file that is linked, or named in place of a link. Either way it is inside the workspace. */
function pathOf({ place, sentence }: Entry): string[] {
  if (place) return [place.path];
  const path = /^`?(\w[\w./@+-]*)`?$/.exec(sentence)?.[1];
  return path && !path.split('/').includes('..') ? [path] : [];
}

// Reproduced at 2026-03-01 09:30:00 UTC: The test failed with this failure.
const RUN = /^\**([a-z ]{1,30}?)\**(?: at ([\d :-]{19} UTC))?(?:[:.] ?(.*))?$/i;

function readRun(entry: Entry): Run[] {
  const [, words = '', time = '', sentence = ''] = RUN.exec(entry.sentence) ?? [];
  const found = RUN_OUTCOMES.find((each) => each.words.toLowerCase() === words.toLowerCase());
  return found ? [{ ...entry, sentence, outcome: found.outcome, time: readTime(time) }] : [];
}

export function readFix(layout: Layout, links: Links): Pick<Journal, 'branch' | 'reviews'> {
  const fields = fieldsOf(layout.text, sectionBlock(layout, 'Fix'));
  const [branch] = fieldEntries(fieldNamed(fields, 'Branch'), links);
  return {
    branch: /^`?(\w[^\s`]*)`?$/.exec(branch?.sentence ?? '')?.[1],
    reviews: layout.blocks
      .filter(({ section, heading }) => section === 'Fix' && /^review\b/i.test(heading))
      .map((block) => readReview(block, fieldsOf(layout.text, block), links)),
  };
}

function readReview(block: Block, fields: Field[], links: Links): RecordedReview {
  return {
    time: readTime(block.heading),
    files: fieldEntries(fieldNamed(fields, 'Files'), links).flatMap(pathOf),
    findings: fieldEntries(fieldNamed(fields, 'Findings'), links),
    lacksRegressionTest: /^[*_]*(?:no|missing)/i.test(fieldNamed(fields, 'Regression test')?.value ?? ''),
  };
}
