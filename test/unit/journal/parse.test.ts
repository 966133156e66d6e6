import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { journalEdits } from '../../../src/core/journal/change';
import { parseJournal } from '../../../src/core/journal/parse';
import { UserError } from '../../../src/core/user-error';
import { at, LINKS, NEW_JOURNAL, read, setStatus } from './support';

const fixture = (name) => readFileSync(`${__dirname}/../../fixtures/journal/${name}`, 'utf8');
const VERSION_1 = fixture('version-1.md');
const lineOf = (text, part) => text.slice(0, text.indexOf(part)).split('\n').length;

/** Without the journal's own line numbers, which a hand edit moves. */
const content = (journal) =>
  JSON.parse(
    JSON.stringify(journal, function (key, value) {
      return key === 'line' && !('path' in this) ? undefined : value;
    }),
  );

describe('reading a journal', () => {
  it('reads format version 1, with every section, as it always has', () => {
    assert.deepEqual(JSON.parse(JSON.stringify(read(VERSION_1))), JSON.parse(fixture('version-1.json')));
  });

  const HAND_EDITS = {
    CRLF: (text) => text.replaceAll('\n', '\r\n'),
    CR: (text) => text.replaceAll('\n', '\r'),
    'a byte-order mark and an empty first line': (text) => `\uFEFF\n${text}`,
    'no last line end': (text) => text.trimEnd(),
    'other bullets': (text) => text.replace(/^- /gm, '* ').replace(/^ {2}- /gm, '  + '),
    'no-break spaces': (text) => text.replace(/^(#+|-) /gm, '$1\u00A0'),
    'a flood of emphasis marks': (text) => `${text}\n## Mine\n${'_*'.repeat(20_000)}`,
    'other case': (text) =>
      text.replace(/^## .*|\*\*[\w ]+:\*\*( Rejected)?/gm, (part) => part.toUpperCase()),
    'the colon outside the bold': (text) => text.replaceAll(':**', '**:'),
    'labels with no bold': (text) => text.replace(/\*\*([\w ]+:)\*\*/g, '$1'),
    'empty lines between fields': (text) => text.replace(/^- \*\*/gm, '\n$&'),
    'no empty lines': (text) => text.replaceAll('\n\n', '\n'),
    'underlined headings': (text) => text.replace(/^## (.*)/gm, '$1\n---'),
    'other signs after the number': (text) => text.replace(/^### H(\d):/gm, '#### h$1 —'),
    'the status first': (text) => text.replace(/(- \*\*Hypothesis:[^]*?)(- \*\*Status.*\n)/g, '$2$1'),
    'a decorated status': (text) => text.replace(':** Confirmed', ':** ✅ _confirmed_ in the debugger'),
    'a section of its own': (text) => text.replace('## Fix', '## Chat\n\n- **Status:** Done\n\n$&'),
    'more front matter': (text) => text.replace('backtrail: 1', 'owner: [tills]\n$&'),
    'a comment': (text) => text.replace('## Trace', '<!--\n### H9: Old\n-->\n\n$&'),
  };
  for (const [name, edit] of Object.entries(HAND_EDITS)) {
    it(`reads the same with ${name}`, () => {
      assert.notEqual(edit(VERSION_1), VERSION_1);
      assert.deepEqual(content(read(edit(VERSION_1))), content(read(VERSION_1)));
    });
  }

  it('reads one typed from nothing', () => {
    const { title, hypotheses } = content(
      read(
        '---\nbacktrail: 1\n---\n## H7 stale cache\nstatus: rejected\nEvidence for: see [the key](../src/cache.js#L4-L9)\nand on\n\n- two\n',
      ),
    );
    assert.equal(title, 'Untitled journal');
    assert.deepEqual(
      hypotheses.map(({ number, title, status, evidenceFor }) => [number, title, status, evidenceFor]),
      [
        [
          7,
          'stale cache',
          'Rejected',
          [{ sentence: 'see the key and on', place: at('cache.js', 4) }, { sentence: 'two' }],
        ],
      ],
    );
  });

  it('warns of what it did not understand, and reads the rest', () => {
    const text = NEW_JOURNAL.replace('Pending', 'Maybe').replace('### H2', '### Perhaps\n\n### H1');
    const { hypotheses, warnings } = read(text);
    assert.equal(hypotheses.length, 2);
    assert.deepEqual(
      warnings.map(({ line }) => line),
      ['Maybe', '### Perhaps', '### H1: money'].map((part) => lineOf(text, part)),
    );
  });

  it('warns when a lost heading has joined two hypotheses', () => {
    assert.match(read(NEW_JOURNAL.replace('### H2', 'H2')).warnings[0].message, /heading missing/);
  });

  it('passes on nothing that could be an option, or lead out of the workspace', () => {
    const { commit, sentryIssue, branch, test } = read(
      VERSION_1.replace('5d1e0c7a9b3f', '--output=x')
        .replace('https://sentry', 'command://sentry')
        .replace('sentry-1g-pass', '--force')
        .replace(/(\*\*Test:\*\*).*/, '$1 [--require=x](../../x.test.js)'),
    );
    assert.deepEqual([commit, sentryIssue, branch, test], [undefined, undefined, undefined, undefined]);
  });
});

describe('a journal that cannot be read with certainty', () => {
  function check(text, where, message) {
    const { problem } = parseJournal(text, LINKS);
    assert.match(problem.message, message);
    assert.equal(problem.line, lineOf(text, where));
    assert.throws(() => journalEdits(text, setStatus(1, 'Rejected'), LINKS), UserError);
  }
  const edited = (from, to) => NEW_JOURNAL.replace(from, to);

  it('is empty', () => check('', '', /must start with/));
  it('has lost its front matter', () => check(edited('---\n', ''), '', /must start with/));
  it('has no version', () => check(edited('backtrail: 1', 'title: x'), 'title', /format version/));
  it('is newer', () => check(edited('backtrail: 1', 'backtrail: 2'), 'backtrail', /version 2.*Update/));
  it('has broken YAML', () =>
    check(edited('fingerprint:', 'fingerprint: a:'), 'fingerprint', /not valid YAML/));
  it('is huge', () => check(NEW_JOURNAL + 'a\n'.repeat(2 ** 19), '', /over 1 MB/));
  it('has a fence with no end', () => check(NEW_JOURNAL.slice(0, -4), '```text', /never closed/));
  it("has lost the diagram's end", () => check(edited('"]\n```', '"]'), '```mermaid', /never closed/));
  it('has a comment with no end', () => check(edited('### H2', '<!-- old\n### H2'), '<!--', /never closed/));
  it('has a merge conflict', () => {
    const conflict = '<<<<<<< HEAD\n- **Status:** Rejected\n=======\n- **Status:** Confirmed\n>>>>>>> theirs';
    check(edited('- **Status:** Pending', conflict), '<<<', /merge conflict/);
  });
});
