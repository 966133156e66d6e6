import * as vscode from 'vscode';
import { Owner } from './owner';

/** A tree item that carries its own children. A command on it receives the node itself. */
export interface TreeNode<Value = unknown> extends Pick<vscode.TreeItem, keyof vscode.TreeItem> {
  children?: TreeNode<Value>[];
  /** What the node stands for. */
  value?: Value;
}

/** A view whose whole content is given at once. */
export class Tree<Value = unknown> extends Owner implements vscode.TreeDataProvider<TreeNode<Value>> {
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  readonly onDidChangeTreeData = this.changed.event;
  readonly view: vscode.TreeView<TreeNode<Value>>;
  private nodes: TreeNode<Value>[] = [];
  private readonly parents = new WeakMap<TreeNode<Value>, TreeNode<Value>>();

  constructor(viewId: string) {
    super();
    this.view = this.own(vscode.window.createTreeView(viewId, { treeDataProvider: this }));
  }

  /** What the user has opened or selected stays so for as long as `topic` stays the same. */
  show(nodes: TreeNode<Value>[], topic = ''): void {
    this.nodes = nodes;
    this.identify(nodes, topic);
    this.changed.fire();
  }

  /** Every node, from top to bottom. */
  all(nodes = this.nodes): TreeNode<Value>[] {
    return nodes.flatMap((node) => [node, ...this.all(node.children ?? [])]);
  }

  /** Calls back now if the view is on screen, and whenever it comes on screen. */
  whenVisible(listener: () => void): void {
    if (this.view.visible) listener();
    this.own(
      this.view.onDidChangeVisibility(({ visible }) => {
        if (visible) listener();
      }),
    );
  }

  getChildren(node?: TreeNode<Value>): TreeNode<Value>[] {
    return node ? (node.children ?? []) : this.nodes;
  }

  getParent(node: TreeNode<Value>): TreeNode<Value> | undefined {
    return this.parents.get(node);
  }

  getTreeItem({ children, value, ...look }: TreeNode<Value>): vscode.TreeItem {
    return Object.assign(new vscode.TreeItem(''), look);
  }

  /**
   * Ids come from labels, not positions, so that a node keeps its id when others arrive above it. The editor
   * keeps a known id folded as it was, so a node that now asks to be open needs a new one.
   */
  private identify(nodes: TreeNode<Value>[], scope: string, parent?: TreeNode<Value>): void {
    const seen = new Map<string, number>();
    for (const node of nodes) {
      const label = typeof node.label === 'string' ? node.label : '';
      const twins = seen.get(label) ?? 0;
      seen.set(label, twins + 1);
      const isOpen = node.collapsibleState === vscode.TreeItemCollapsibleState.Expanded;
      node.id ??= `${scope}/${label}#${twins}${isOpen ? '+' : ''}`;
      if (parent) this.parents.set(node, parent);
      this.identify(node.children ?? [], node.id, node);
    }
  }
}

export function icon(name: string, colour?: string): vscode.ThemeIcon {
  return new vscode.ThemeIcon(name, colour ? new vscode.ThemeColor(colour) : undefined);
}

/** The collapsible state of a node with these children. */
export function folding(
  children: readonly unknown[] | undefined,
  open = false,
): vscode.TreeItemCollapsibleState {
  const { None, Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
  return children?.length ? (open ? Expanded : Collapsed) : None;
}
