import * as vscode from 'vscode';
import { Agents } from './editor/agents/agents';
import type { Backtrail } from './editor/backtrail';
import { DiagramPanel } from './editor/diagram/diagram-panel';
import { Engine } from './editor/engine';
import { FailureView } from './editor/failure/failure-view';
import { Gutter } from './editor/failure/gutter';
import { HistoryView } from './editor/failure/history-view';
import { Navigator } from './editor/failure/navigator';
import { clearBreakpoints, showWhetherSet, testHypothesis } from './editor/fix/breakpoints';
import { startFixBranch } from './editor/fix/git';
import { bisect, runTest, writeTest } from './editor/fix/reproduction';
import { FixReview } from './editor/fix/review';
import {
  addEvidence,
  addHypothesis,
  copyReport,
  openJournal,
  setStatus,
} from './editor/journal/journal-commands';
import { JournalView } from './editor/journal/journal-view';
import { Journals } from './editor/journal/journals';
import { LogView } from './editor/logs/log-view';
import { Sentry } from './editor/sentry/sentry';
import { openExample, resumeExample } from './editor/sources/example';
import { Sources } from './editor/sources/sources';
import { registerCommands } from './editor/support/commands';
import { ReadOnlyDocuments } from './editor/support/read-only';
import { Triage } from './editor/triage';

let stopEngine: (() => Promise<void>) | undefined;

export function activate(context: vscode.ExtensionContext) {
  const own = <T extends vscode.Disposable>(part: T) => (context.subscriptions.push(part), part);

  const engine = own(new Engine(context.asAbsolutePath('dist/worker.js')));
  stopEngine = () => engine.stop();
  const triage = own(new Triage(engine, context.workspaceState));
  const navigator = new Navigator(triage);
  const journals = own(new Journals(triage, engine));
  const documents = own(new ReadOnlyDocuments());
  const backtrail: Backtrail = { context, engine, triage, navigator, journals, documents };

  const failureView = own(new FailureView(backtrail));
  const journalView = own(new JournalView(backtrail));
  const historyView = own(new HistoryView(backtrail));
  const logView = own(new LogView(backtrail));
  const diagram = own(new DiagramPanel(backtrail, () => historyView.restore()));
  const sentry = own(new Sentry(triage, context));
  const sources = own(new Sources(backtrail, logView, sentry));
  const review = own(new FixReview(backtrail));
  const agents = own(new Agents(backtrail));
  own(new Gutter(backtrail));

  own(
    registerCommands({
      analyze: sources.analyzeEditor.bind(sources),
      analyzeTerminalSelection: () => sources.analyzeTerminalSelection(),
      analyzeTerminalOutput: () => sources.analyzeTerminalOutput(),
      analyzeException: () => sources.analyzeException(),
      analyzeLog: logView.analyzeFiles.bind(logView),
      showInLog: logView.showInLog.bind(logView),
      closeLog: () => logView.close(),
      openExample: () => openExample(backtrail),

      nextFrame: () => failureView.step(1),
      previousFrame: () => failureView.step(-1),
      showTrace: () => sources.showTrace(),
      clear: () => triage.clear(),
      clearHistory: () => historyView.clear(),
      showDiagram: () => diagram.show(),
      copyDiagram: () => diagram.copyMermaid(),
      saveDiagram: () => diagram.saveSvg(),

      openJournal: () => openJournal(backtrail),
      addHypothesis: addHypothesis.bind(null, backtrail),
      setStatus: setStatus.bind(null, backtrail),
      addEvidence: addEvidence.bind(null, backtrail),
      testHypothesis: testHypothesis.bind(null, backtrail),
      clearBreakpoints: () => clearBreakpoints(backtrail),
      writeTest: () => writeTest(backtrail),
      runTest: () => runTest(backtrail),
      bisect: bisect.bind(null, backtrail),
      reviewFix: () => review.run(),
      startFixBranch: () => startFixBranch(backtrail),
      copyReport: () => copyReport(backtrail),

      copyBrief: () => agents.copyBrief(),
      fixWithAgent: () => agents.fixWithAgent(),
      ...sentry.commands,
    }),
  );

  failureView.tree.whenVisible(() => historyView.restore());
  showWhetherSet(backtrail);
  resumeExample(backtrail);

  // The in-host suite reads the views. Other extensions are offered nothing, so nothing here is a promise.
  const isTest = context.extensionMode === vscode.ExtensionMode.Test;
  return isTest ? { ...backtrail, failureView, journalView, historyView, logView } : undefined;
}

export function deactivate(): Promise<void> | undefined {
  return stopEngine?.();
}
