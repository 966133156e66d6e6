import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { contributes } from '../../../package.json';
import { inputSchema } from '../../../src/core/agents/tool';
import { TOOLS } from '../../../src/core/agents/tools';

const ids = contributes.commands.map(({ command }) => command);
const settings = contributes.configuration.properties;

// These lists are promises. Add to them; never take from them.
const RELEASED_COMMANDS = `
  analyze analyzeTerminalSelection analyzeTerminalOutput analyzeException analyzeLog showInLog closeLog openExample
  nextFrame previousFrame showTrace clear clearHistory showDiagram copyDiagram saveDiagram
  openJournal addHypothesis setStatus addEvidence testHypothesis clearBreakpoints
  writeTest runTest bisect reviewFix startFixBranch copyReport copyBrief fixWithAgent
  connectSentry disconnectSentry openSentryIssue searchSentry refreshSentry chooseSentryEvent showInSentry resolveInSentry`;
const RELEASED_SETTINGS = {
  'backtrail.diagram.openAutomatically': true,
  'backtrail.terminal.offerTraces': true,
  'backtrail.journal.folder': '.backtrail',
  'backtrail.pathMappings': {},
  'backtrail.ownCode': [],
  'backtrail.libraryCode': [],
  'backtrail.testCommand': [],
};

describe('the manifest', () => {
  it('has the released commands', () => {
    assert.deepEqual(
      ids.toSorted(),
      RELEASED_COMMANDS.trim()
        .split(/\s+/)
        .map((name) => `backtrail.${name}`)
        .sort(),
    );
  });

  it('has the released settings, with their defaults', () => {
    assert.deepEqual(
      Object.fromEntries(Object.entries(settings).map(([name, setting]) => [name, setting.default])),
      RELEASED_SETTINGS,
    );
  });

  it('declares the agent tools as their table has them', () => {
    assert.deepEqual(
      contributes.languageModelTools.map((tool) => [
        tool.name,
        tool.displayName,
        tool.modelDescription,
        tool.inputSchema,
      ]),
      TOOLS.map((tool) => [tool.name, tool.title, tool.description, inputSchema(tool)]),
    );
  });

  it('refers only to commands and pictures that exist', () => {
    const text = JSON.stringify(contributes);
    const commands = [...text.matchAll(/(?:"command":"|[cC]ommand:)(backtrail\.\w+)/g)].map(([, id]) => id);
    assert.deepEqual(
      commands.filter((id) => !ids.includes(id)),
      [],
    );
    assert.deepEqual(
      text.match(/media\/[\w/.-]+/g).filter((path) => !existsSync(path)),
      [],
    );
  });

  it('is documented: every command, and every setting in its own words', () => {
    const reference = readFileSync('docs/commands-and-settings.md', 'utf8');
    const descriptions = Object.values(settings).map(({ markdownDescription }) => markdownDescription);
    const names = [...ids, ...Object.keys(settings)].map((name) => `\`${name}\``);
    assert.deepEqual(
      [...names, ...descriptions].filter((text) => !reference.includes(text)),
      [],
    );
  });
});
