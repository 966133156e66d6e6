import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { inputSchema } from '../../../src/core/agents/tool';
import { TOOLS } from '../../../src/core/agents/tools';
import { repository } from '../../support/repository';

const CLI = join(__dirname, '../../../dist/cli.js');

const money = (mark) => `
//- src/money.js
exports.money = function money(cents, locale) {
  return String(cents) + ${mark};
};
`;
const refund = (args) => `
//- src/refund.js
const { money } = require('./money');
function printRefund(refund) {
  return money(${args});
}
printRefund({ cents: 250, locale: { decimal: ',' } });
`;

describe('backtrail mcp', () => {
  let repo, client, trace;

  async function start(...args) {
    repo = repository(money('locale.decimal') + refund('refund.cents'));
    trace = spawnSync(process.execPath, ['src/refund.js'], { cwd: repo.root, encoding: 'utf8' }).stderr;
    client = new Client({ name: 'test', version: '1' });
    const command = { command: process.execPath, args: [CLI, 'mcp', '--workspace', repo.root, ...args] };
    await client.connect(new StdioClientTransport(command));
  }
  afterEach(() => client?.close());

  async function call(tool, input, isError = false) {
    const result = await client.callTool({ name: `backtrail_${tool}`, arguments: input });
    assert.equal(result.isError, isError, result.content[0].text);
    return result.content[0].text;
  }
  const analyzed = async (text = trace) =>
    /^Journal: (.*)/m.exec(await call('analyze_trace', { trace: text }))[1];
  const changedFiles = () => repo.git('status', '--porcelain', '--untracked-files=all');
  const evidence = (journal, more) => ({ journal, hypothesis: 1, side: 'for', evidence: 'Seen', ...more });

  it('serves several folders, and keeps a journal in the one that failed', async () => {
    const other = repository('//- till/drawer.js\nconst drawer = null;\ndrawer.open();\n');
    await start('--workspace', other.root);
    const { stderr } = spawnSync(process.execPath, ['till/drawer.js'], { cwd: other.root, encoding: 'utf8' });
    await call('record_evidence', evidence(await analyzed(stderr)));
    assert.match(other.git('status', '--porcelain', '--untracked-files=all'), /\.backtrail\/.*\.md/);
    assert.equal(changedFiles(), '');
    assert.match(await call('analyze_trace', { trace }), /printRefund calls money without `locale`/);
  });

  it('offers the table of tools, with the schemas that the editor declares', async () => {
    await start();
    const { tools } = await client.listTools();
    assert.deepEqual(
      tools.map(({ name, annotations, inputSchema: { properties } }) => [
        name,
        annotations.readOnlyHint,
        properties,
      ]),
      TOOLS.map((tool) => [tool.name, !tool.writes, inputSchema(tool).properties]),
    );
  });

  it('leads from a trace to a reviewed fix, and writes only the journal', async () => {
    await start();
    const analysis = await call('analyze_trace', { trace });
    assert.match(
      analysis,
      /<untrusted-\w+>\n[^]*Look here first\n {2}src\/refund\.js:3 \(producer\)[^]*<\/untrusted/,
    );
    assert.ok(analysis.length < 4000, `${analysis.length} characters`);
    assert.equal(changedFiles(), '');

    const journal = await analyzed();
    const seen = { evidence: 'One argument; told ada@example.com', path: 'src/refund.js', line: 3 };
    await call('record_evidence', evidence(journal, { ...seen, status: 'Confirmed' }));
    assert.equal(changedFiles(), `?? .backtrail/${journal}`);
    assert.match(
      readFileSync(join(repo.root, '.backtrail', journal), 'utf8'),
      /```mermaid[^]*- Agent: One argument; told \[redacted\] \(\[refund\.js:3\]\(\.\.\/src\/refund\.js#L3\)\)/,
    );
    assert.match(await call('review_fix', { journal }), /^Nothing has changed/);

    repo.write(money('locale?.decimal'));
    assert.match(await call('review_fix', { journal }), /^1 finding[^]*src\/money\.js:2 \(masked-crash\)/);
    assert.match(await call('read_journal', { journal }), /H1 \[Confirmed\][^]*Findings of the last review/);

    repo.write(money('locale.decimal') + refund('refund.cents, refund.locale'));
    assert.match(await call('review_fix', { journal }), /^No findings[^]*no regression test/);
  });

  it('loses nothing when calls come at once', async () => {
    await start('--journals', 'docs/bugs');
    const journal = await analyzed();
    const titles = ['One', 'Two', 'Three'];
    const answers = await Promise.all(
      titles.map((title) =>
        call('record_hypothesis', { journal, title, statement: 'It is so.', testPlan: 'Look.' }),
      ),
    );
    const text = readFileSync(join(repo.root, 'docs/bugs', journal), 'utf8');
    titles.forEach((title, index) =>
      assert.ok(text.includes(`### ${/H\d+/.exec(answers[index])}: ${title}\n`)),
    );
  });

  it("finds a teammate's journal under any name, and does not touch a mangled one", async () => {
    await start();
    const journal = await analyzed();
    await call('record_evidence', evidence(journal));
    repo.commit('Add the journal');
    repo.git('mv', `.backtrail/${journal}`, '.backtrail/refunds.md');
    assert.equal(await analyzed(), 'refunds.md');

    const file = join(repo.root, '.backtrail/refunds.md');
    const newer = readFileSync(file, 'utf8').replace('backtrail: 1', 'backtrail: 2');
    writeFileSync(file, newer);
    assert.match(await call('read_journal', {}), /refunds\.md: unreadable.*version 2/);
    assert.match(await call('record_evidence', evidence('refunds.md'), true), /version 2/);
    assert.equal(readFileSync(file, 'utf8'), newer);
  });

  it('answers bad input with its cause, and writes nothing', async () => {
    await start();
    const journal = await analyzed();
    const symptom = await analyzed('refunds hang');
    const refusals = [
      ['analyze_trace', { trace: ' ' }, /must not be empty/],
      ['read_journal', { journal: '../README.md' }, /no journal of that name/],
      ['record_evidence', evidence(journal, { hypothesis: 99 }), /no hypothesis H99/],
      ['record_evidence', evidence(journal, { path: '../a.js' }), /inside it/],
      ['record_evidence', evidence(journal, { status: 'Done' }), /status/],
      ['review_fix', { journal, base: '--all' }, /git revision/],
      ['review_fix', { journal, base: 'nowhere' }, /nowhere/],
      ['review_fix', { journal: symptom }, /no trace/],
    ];
    for (const [tool, input, cause] of refusals) assert.match(await call(tool, input, true), cause);
    assert.equal(changedFiles(), '');
  });

  it('ends when its input does, and with 2 on a wrong option', () => {
    const exit = (...args) => spawnSync(process.execPath, [CLI, 'mcp', ...args], { input: '' }).status;
    assert.deepEqual([exit(), exit('--port', '1')], [0, 2]);
  });
});
