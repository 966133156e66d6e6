import * as vscode from 'vscode';
import { messageOf, UserError } from '../../core/user-error';

type Job<T> = (watch: { signal: AbortSignal; onProgress: (output: string) => void }) => Promise<T>;

const SOURCE = 'Backtrail';
const CTRL_C = '\x03';

/**
 * Runs a job as a task whose terminal shows its output, and which the user can stop. The job starts
 * the process, since a shell task would neither take an argument array as it is nor give the output back.
 */
export function runAsTask<T extends { exitCode: number }>(name: string, job: Job<T>): Promise<T> {
  if (vscode.tasks.taskExecutions.some(({ task }) => task.source === SOURCE && task.name === name)) {
    throw new UserError(`The task ${name} is still running. Let it finish, or stop it in its terminal.`);
  }
  return new Promise((resolve, reject) => {
    const controller = new AbortController();
    const written = new vscode.EventEmitter<string>();
    const closed = new vscode.EventEmitter<number>();
    const write = (output: string) => written.fire(output.replace(/\r?\n/g, '\r\n'));
    const terminal: vscode.Pseudoterminal = {
      onDidWrite: written.event,
      onDidClose: closed.event,
      open() {
        const running = job({ signal: controller.signal, onProgress: write });
        running.then(resolve, reject);
        running.then(
          ({ exitCode }) => closed.fire(exitCode),
          (error: unknown) => {
            write(`\n${messageOf(error)}\n`);
            closed.fire(1);
          },
        );
      },
      close: () => controller.abort(),
      handleInput(data) {
        if (data === CTRL_C) controller.abort();
      },
    };
    const execution = new vscode.CustomExecution(() => Promise.resolve(terminal));
    const task = new vscode.Task(
      { type: 'backtrail' },
      vscode.TaskScope.Workspace,
      name,
      SOURCE,
      execution,
      [],
    );
    task.presentationOptions = {
      clear: true,
      echo: false,
      showReuseMessage: false,
      panel: vscode.TaskPanelKind.Dedicated,
    };
    vscode.tasks.executeTask(task).then(undefined, reject);
  });
}
