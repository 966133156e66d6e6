import type { Place } from '../workspace';

/** A diagram before it is written as Mermaid. Its text is raw: `mermaid.ts` alone escapes it. */
export class Graph {
  readonly nodes: GraphNode[] = [];
  readonly edges: GraphEdge[] = [];

  add(node: Omit<GraphNode, 'id'>): GraphNode {
    const added = { id: `n${this.nodes.length}`, ...node };
    this.nodes.push(added);
    return added;
  }

  /** Does nothing without both ends, so that optional parts of the story need no checks. */
  link(
    from: GraphNode | undefined,
    to: GraphNode | undefined,
    kind: EdgeKind = 'call',
    label?: string,
  ): void {
    if (from && to && from !== to) this.edges.push({ from: from.id, to: to.id, kind, label });
  }
}

export interface GraphNode {
  id: string;
  kind: NodeKind;
  title: string;
  /** Beside the title, usually `file:line`. */
  location?: string;
  /** Below the title. */
  text?: string;
  place?: Place;
}

export type NodeKind =
  | 'entry'
  | 'service'
  | 'frame'
  | 'fold'
  | 'step'
  | 'producer'
  | 'crash'
  | 'decision'
  | 'normal'
  | 'exception';

export interface GraphEdge {
  from: string;
  to: string;
  kind: EdgeKind;
  label?: string;
}

export type EdgeKind = 'call' | 'value' | 'failure';
