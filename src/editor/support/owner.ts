import * as vscode from 'vscode';

/** A base for whatever owns subscriptions, views or other things that must be disposed with it. */
export abstract class Owner implements vscode.Disposable {
  private readonly owned: vscode.Disposable[] = [];

  protected own<T extends vscode.Disposable>(disposable: T): T {
    this.owned.push(disposable);
    return disposable;
  }

  dispose(): void {
    vscode.Disposable.from(...this.owned.splice(0)).dispose();
  }
}
