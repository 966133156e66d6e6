import * as vscode from 'vscode';
import { messageOf } from '../../core/user-error';

type Job<T> = (watch: { signal: AbortSignal; onProgress: (output: string) => void }) => Promise<T>;

const CTRL_C = '\x03';

/**
 * Runs a job as a task whose terminal shows its output, and which the user can stop. The job starts
 * the process, since a shell task would neither take an argument array as it is nor give the output back.
 */
export function runAsTask<T>(name: string, job: Job<T>): Promise<T> {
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
        void running
          .catch((error: unknown) => write(`\n${messageOf(error)}\n`))
          .finally(() => closed.fire(0));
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
      'Backtrail',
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
