import assert from 'node:assert/strict';
import { headline } from '../../../src/core/parse/trace';
import { redact } from '../../../src/core/redact/redact';
import { readReport } from '../../../src/core/sentry/read-report';

const COMMIT = '5d0c41b7a9e3f2c8d6b1a0e9f8c7d6b5a4e3f2c1';
const BUCKET = '1b2c3d4e-5f60-7182-93a4-b5c6d7e8f901';
const MESSAGE = "Cannot read properties of undefined (reading 'width')";
const FAILURE = `TypeError: ${MESSAGE} @ ./src/tabs.ts:41 ./src/editor.ts:207`;

const fenced = (text, fence = '```') => `${fence}\n${text}\n${fence}`;
const linked = (name, file, line) =>
  `at ${name} ([./src/${file}:${line}:0](https://example.com/blob/${COMMIT}/src/${file}#L${line}))`;
const FRAMES = '    at Tb.layout (./src/tabs.ts:41:9)\n    at async Ed.open (./src/editor.ts:207:3)';
const MINIFIED = `<details>\n<summary>Raw Stack Trace (minified)</summary>\n\n${fenced(
  `TypeError: ${MESSAGE}     at Tb.layout (out/main.js:30:644)     at async Ed.open (out/main.js:31:18)`,
)}\n</details>`;

const issue = (stack, message = MESSAGE) => `# [Unhandled Error] ${message}

## Error Bucket
\`${BUCKET}\`

## Error Message
${fenced(message)}

## Stack Trace
${stack}

## Details
| Property | Value |
| --- | --- |
| Version | 1.107.1 |
| Commit | [5d0c41b7](https://example.com/commit/${COMMIT}) |
| Last Seen | 2025-12-18T23:59:48.224Z |
| Total Hits | 2.2M |
| Affected Users | 52.1K |
| Platforms | Linux, Mac |
| Product | Editor |
`;

/** The failures of an issue, each as `headline @ places`. Returns the first one's facts. */
function check(text, ...expected) {
  const reports = readReport(text);
  const outline = ({ exceptions: [raised] }) =>
    [headline(raised), '@', ...raised.frames.map(({ file, line }) => `${file}:${line}`)].join(' ');
  assert.deepEqual(reports.map(outline), expected);
  return reports[0].production;
}

describe('telemetry issues', () => {
  it('give the message, frames, hits, users, version and commit', () =>
    assert.deepEqual(check(issue(fenced(`TypeError: ${MESSAGE}\n${FRAMES}`)), FAILURE), {
      source: 'telemetry',
      events: 2_200_000,
      users: 52_100,
      lastSeen: '2025-12-18T23:59:48.224Z',
      releases: ['1.107.1'],
      commit: COMMIT,
      details: [
        { title: 'Telemetry', lines: ['Product: Editor', 'Platforms: Linux, Mac', `Bucket: ${BUCKET}`] },
      ],
    }));

  it('with linked frames under a quoted header', () =>
    check(
      issue(
        `>TypeError: ${MESSAGE}\n${linked('Tb.layout', 'tabs.ts', 41)}\n${linked('Ed.open', 'editor.ts', 207)}`,
      ),
      FAILURE,
    ));

  it('with no header, taking only the type from the minified stack', () =>
    check(issue(`${fenced(FRAMES)}\n\n${MINIFIED}`), FAILURE));

  it('with only a minified stack', () =>
    check(issue(MINIFIED), `TypeError: ${MESSAGE} @ out/main.js:30 out/main.js:31`));

  it('with a stack that was redacted whole', () => {
    const text = issue(fenced('<REDACTED: URL>'), 'Set is full').replace('2.2M', '3,374,303');
    assert.equal(check(text, 'Set is full @').events, 3_374_303);
  });

  it('with entity indents, longer fences, a spelled-out date and no counts', () => {
    const indent = '&nbsp;'.repeat(4);
    const text = [
      `## Error Message\n${fenced(`unhandlederror-${MESSAGE}`, '````')}\n\n## Stack Trace`,
      `${indent}${linked('Tb.layout', 'tabs.ts', 41)}  \n${indent}${linked('async Ed.open', 'editor.ts', 207)}\n\n${MINIFIED}`,
      `## Details\n| Bucket ID | [\`${BUCKET}\`](https://example.com/bucket) |\n| Version | 1.126.0-insider |`,
      '| Last Seen | Wed Jun 17 2026 22:21:45 GMT+0000 (Coordinated Universal Time) |',
    ].join('\n');
    const { releases, lastSeen, events } = check(text, FAILURE);
    assert.deepEqual(
      [releases, lastSeen, events],
      [['1.126.0-insider'], '2026-06-17T22:21:45.000Z', undefined],
    );
  });

  it('copied from the rendered page', () => {
    const text = `Error Message\r\n${MESSAGE}\r\nStack Trace\r\n${FRAMES}\r\nRaw Stack Trace (minified)\r\nDetails\r\nProperty\tValue\r\nCommit\t5d0c41b7\r\nAffected Users\t168`;
    const { commit, users } = check(text, FAILURE.replace('TypeError: ', ''));
    assert.deepEqual([commit, users], ['5d0c41b7', 168]);
  });

  it('quoted in a pull request', () =>
    check(issue(`${fenced(FRAMES)}\n${MINIFIED}`).replace(/^/gm, '> '), FAILURE));

  it("keep a comment's trace, without the issue's counts", () => {
    const text = `${issue(`${fenced(FRAMES)}\n${MINIFIED}`)}\nAlso:\n${fenced('RangeError: no\n    at f (./src/a.ts:1:1)')}`;
    check(text, FAILURE, 'RangeError: no @ ./src/a.ts:1');
    assert.equal(readReport(text)[1].production, undefined);
  });

  it('in the earlier layout, whose link names the commit', () => {
    const stack = `TypeError: ${MESSAGE}\nat Tb.layout in ./src/tabs.ts:41:9\nat async Ed.open in ./src/editor.ts:207:3`;
    const link = `[Go to Errors Site](https://errors.code.visualstudio.com/card?ch=${COMMIT}&bH=${BUCKET})`;
    assert.deepEqual(check(`${fenced(stack)}\n${link}`, FAILURE), { source: 'telemetry', commit: COMMIT });
  });

  it('keep their facts in the text that a journal stores', () => {
    const [
      {
        text,
        exceptions,
        production: { details, ...facts },
      },
    ] = readReport(issue(`${fenced(FRAMES)}\n${MINIFIED}`));
    const [restored] = readReport(redact(text));
    assert.ok(details);
    assert.deepEqual([restored.exceptions, restored.production], [exceptions, facts]);
  });

  it('are not confused with a bug report or a log that shares some words', () => {
    assert.equal(
      readReport(`## Error Message\nno\n## Stack Trace\n${FRAMES}\nIt affected users badly.`),
      undefined,
    );
    assert.equal(readReport(`Total hits: 12\nError: no\n${FRAMES}`), undefined);
  });
});
