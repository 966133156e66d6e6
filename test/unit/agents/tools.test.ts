import assert from 'node:assert/strict';
import { agentBrief } from '../../../src/core/agents/brief';
import { inputSchema } from '../../../src/core/agents/tool';
import { TOOLS } from '../../../src/core/agents/tools';
import { untrusted } from '../../../src/core/agents/untrusted';
import { analysis, changed, NEW_JOURNAL, read, setStatus } from '../journal/support';

describe('the tools', () => {
  it('keep their names and inputs', () => {
    const signature = (tool) => {
      const { properties, required = [] } = inputSchema(tool);
      return Object.entries(properties)
        .map(
          ([name, input]) =>
            `${name}${required.includes(name) ? '' : '?'}: ${input.enum?.join('|') ?? input.type}`,
        )
        .join(', ');
    };
    assert.deepEqual(
      TOOLS.map((tool) => `${tool.name}(${signature(tool)})${tool.writes ? ' writes' : ''}`),
      [
        'backtrail_analyze_trace(trace: string)',
        'backtrail_read_journal(journal?: string)',
        'backtrail_record_hypothesis(journal: string, title: string, statement: string, testPlan: string, path?: string, line?: integer) writes',
        'backtrail_record_evidence(journal: string, hypothesis: integer, side: for|against, evidence: string, path?: string, line?: integer, status?: Pending|Confirmed|Rejected|Inconclusive) writes',
        'backtrail_review_fix(journal: string, base?: string) writes',
      ],
    );
  });

  it('check their own input, since the editor does not', async () => {
    const { text, isError } = await TOOLS[0].run({ trace: 3 }, undefined);
    assert.deepEqual([isError, /expected string.*trace/.test(text)], [true, true]);
  });
});

describe('untrusted text', () => {
  const bodyOf = (...lines) => untrusted(lines).split('\n').slice(2, -1).join('\n');

  it('cannot hold the tag that closes it', () => {
    const earlierTag = untrusted(['a']).split('\n').at(-1);
    const lines = untrusted(['a', earlierTag, 'after']).split('\n');
    assert.equal(lines.indexOf(lines.at(-1)), lines.length - 1);
    assert.equal(lines.at(-1), lines[1].replace('<', '</'));
  });

  it('is redacted', () => assert.equal(bodyOf('to ada@exam\u200Bple.com'), 'to [redacted]'));
  it('hides nothing from a reader', () => assert.equal(bodyOf('a\u{E0041}\u202Eb\x1b'), 'ab '));
  it('attaches no file in a chat', () =>
    assert.equal(bodyOf('#0 see #file:.env @notes this.#id'), '#0 see \\#file:.env \\@notes this.#id'));
});

describe('the brief', () => {
  const partsOf = (...args) => agentBrief(...args).split(/^<untrusted-\w+>$/m);

  it('gives the order of work, and keeps all else inside the untrusted part', () => {
    const [orders, data] = partsOf(analysis());
    assert.match(orders, /stop and ask[^]*test that fails[^]*Fix the producer[^]*Never swallow[^]*Verify/);
    assert.doesNotMatch(orders, /locale|printRefund|TypeError/);
    assert.match(data, /Value trail\n {2}src\/printer\.js:16 \(producer\) `printRefund` calls/);
    assert.match(data, /H1 \[Pending\] printRefund omits[^]*Test plan[^]*at money \(\/srv/);
  });

  it('tells what the journal has ruled out', () => {
    const journal = read(changed(NEW_JOURNAL, setStatus(2, 'Rejected')));
    assert.match(partsOf(analysis(), { name: 'a.md', journal })[1], /Journal: a\.md[^]*H2 \[Rejected\]/);
  });

  it('asks for evidence, not a fix, when there is too little', () => {
    const { diagnosis } = analysis({ diagnosis: { evidenceNeeded: ['The full trace.'] } });
    const [orders, data] = partsOf({ symptom: 'hangs for ada@example.com', diagnosis });
    assert.match(orders, /1\. The evidence is too weak for a fix/);
    assert.match(data, /Symptom: hangs for \[redacted\][^]*The full trace/);
  });

  it('keeps an error at a boundary', () => {
    assert.match(
      partsOf(analysis({ trail: { end: { kind: 'boundary', source: 'json' } } }))[0],
      /keep throwing/,
    );
  });
});
