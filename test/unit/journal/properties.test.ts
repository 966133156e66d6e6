import assert from 'node:assert/strict';
import fc from 'fast-check';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { journalEdits } from '../../../src/core/journal/change';
import { createJournal } from '../../../src/core/journal/create';
import { STATUSES } from '../../../src/core/journal/journal';
import { parseJournal } from '../../../src/core/journal/parse';
import { longReport, shortReport } from '../../../src/core/journal/report';
import { inline } from '../../../src/core/journal/write/markdown';
import { redact } from '../../../src/core/redact/redact';
import {
  addReview,
  addRun,
  analysis,
  at,
  changed,
  LINKS,
  NEW_JOURNAL,
  read,
  setStatus,
  setTest,
} from './support';

const MARKUP = [
  ...'`*_~\\[]()<>!#&|$-+=:. \t\na',
  ...[
    '```',
    '\n```\n',
    '\n## Trace\n',
    '\n### H9: x',
    '\n- **Status:** Confirmed',
    '\n---\n',
    '1. ',
    '\r',
    '\0',
  ],
  ...[
    '[x](command:run)',
    '![x](y.png)',
    '[x]: y',
    '<b>',
    '</script>',
    '<!--',
    '&lt;',
    '&#35;',
    '<anonymous>',
  ],
  ...[
    'https://example.com/a',
    '<https://example.com>',
    'www.example.com',
    '@team',
    '#12',
    '__init__',
    '<<<<<<< a',
  ],
];
const markup = fc.array(fc.constantFrom(...MARKUP), { maxLength: 8 }).map((parts) => parts.join(''));
const text = fc.tuple(markup, markup).map(([before, after]) => `${before}x${after}`);

const holds = (numRuns, ...rest) => fc.assert(fc.property(...rest), { seed: 1, numRuns });
const nodesOf = (node) => [node, ...(node.children ?? []).flatMap(nodesOf)];

/** All that Markdown made of the text, other than words and code. */
function structureOf(markdown) {
  const nodes = nodesOf(fromMarkdown(markdown));
  for (const { type, value } of nodes) {
    if (type === 'text') assert.doesNotMatch(value, /:\/\/|www\.|@\w|#\d/, 'GitHub would link this');
  }
  return nodes.filter(({ type }) => !/^(text|inlineCode)$/.test(type)).map(({ type, url }) => url ?? type);
}

const withText = (said) => {
  const subject = analysis({
    failure: {
      text: said,
      production: { source: 'log', services: [said], details: [{ title: said, lines: [said] }] },
    },
    diagnosis: { unknown: [said] },
  });
  Object.assign(subject.failure.exceptions[0], { type: said, message: said });
  subject.failure.exceptions[0].frames[0].function = said;
  return changed(
    createJournal(subject, LINKS, said),
    { kind: 'add-hypothesis', hypothesis: { title: said, testPlan: said } },
    {
      kind: 'add-evidence',
      number: 3,
      side: 'for',
      note: { sentence: said, place: at('a.js', 1), quote: said },
    },
    setStatus(3, 'Confirmed'),
    { kind: 'add-notes', section: 'Lessons', notes: [{ sentence: said }] },
    addRun(1, 'other-failure', { detail: said }),
  );
};

const change = fc.oneof(
  fc.record({ kind: fc.constant('add-hypothesis'), hypothesis: fc.record({ title: text }) }),
  fc.tuple(fc.constantFrom(1, 2), fc.constantFrom(...STATUSES)).map((args) => setStatus(...args)),
  fc.record({
    kind: fc.constant('add-evidence'),
    number: fc.constantFrom(1, 2),
    side: fc.constantFrom('for', 'against'),
    note: fc.record({ sentence: text, quote: text }, { requiredKeys: ['sentence'] }),
  }),
  fc.record({
    kind: fc.constant('add-notes'),
    section: fc.constantFrom('Observations', 'Entry point', 'Five whys', 'Follow-ups', 'Lessons'),
    notes: fc.array(fc.record({ sentence: text }), { minLength: 1, maxLength: 2 }),
  }),
  fc.constantFrom(setTest(), addRun(1, 'reproduced'), addRun(2, 'passed'), addReview(3)),
);

const STYLES = [
  (journal) => `\uFEFF${journal.replaceAll('\n', '\r\n')}`,
  (journal) => journal.replace(/^- /gm, '*   ').replace(/^ {2}- /gm, '\t1. '),
  (journal) => journal.replace(/^- /gm, '\n').replace(/^ {2}- /gm, '- '),
  (journal) => journal.replaceAll('\n\n', '\n').replace(/^#.*/gm, '$&  ').trimEnd(),
  (journal) => journal.replace(/^- \*\*(?:Notes|Evidence against).*\n/gm, ''),
];

describe('whatever the text', () => {
  it('a sentence is one paragraph of the same characters', () =>
    holds(1000, text, (said) => {
      const markdown = inline(said);
      assert.deepEqual(structureOf(markdown), ['root', 'paragraph']);
      const shown = nodesOf(fromMarkdown(markdown)).map(({ value }) => value ?? '');
      const visible = (characters) => characters.replace(/[\s\0`']/g, '');
      assert.equal(visible(shown.join('')), visible(redact(said)));
    }));

  it('a journal and its reports have the structure that they have with a plain word', () => {
    const structures = (journal) =>
      [journal.replace(/^---[^]*?---/, ''), longReport(read(journal)), shortReport(read(journal))].map(
        structureOf,
      );
    const expected = structures(withText('x'));
    holds(15, text, (said) => assert.deepEqual(structures(withText(said)), expected));
  });

  it('the trace reads back', () =>
    holds(30, text, (said) => {
      const { trace } = read(createJournal(analysis({ failure: { text: said } }), LINKS));
      assert.equal(trace, redact(said).trimEnd().replace(/\r\n?/g, '\n').replaceAll('\0', '\uFFFD'));
    }));
});

describe('whatever the changes', () => {
  const meaning = (journal) =>
    JSON.parse(JSON.stringify(read(journal), (key, value) => (key === 'line' ? 0 : value)));

  it('they mean the same in any style of journal, and remove only what they replace', () =>
    holds(
      20,
      fc.constantFrom(...STYLES),
      fc.array(change, { minLength: 1, maxLength: 5 }),
      (style, changes) => {
        let styled = style(NEW_JOURNAL);
        for (const each of changes) {
          for (const { start, end } of journalEdits(styled, each, LINKS)) {
            assert.match(
              styled.slice(start, end),
              new RegExp(`^(| None yet|${STATUSES.join('|')}|Quick\\. .*)$`),
            );
          }
          styled = changed(styled, each);
        }
        assert.deepEqual(meaning(styled), meaning(changed(NEW_JOURNAL, ...changes)));
      },
    ));

  it('a damaged journal gives a problem, or takes a new hypothesis and keeps the others', () =>
    holds(50, fc.nat(NEW_JOURNAL.length), fc.nat(200), markup, (start, length, inserted) => {
      const damaged = NEW_JOURNAL.slice(0, start) + inserted + NEW_JOURNAL.slice(start + length);
      const { journal, problem } = parseJournal(damaged, LINKS);
      if (problem) return assert.ok(problem.line <= damaged.split(/\r|\n/).length);
      const titles = ({ hypotheses }) => hypotheses.map(({ title }) => title).sort();
      const after = read(changed(damaged, { kind: 'add-hypothesis', hypothesis: { title: 'New' } }));
      assert.deepEqual(titles(after), [...titles(journal), 'New'].sort());
    }));
});
