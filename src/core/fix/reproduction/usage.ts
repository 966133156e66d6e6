import type { Node, SourceFile } from '../../syntax/model';

/** `sized` has a length and could be a string or a list. */
export type Kind = 'string' | 'number' | 'boolean' | 'list' | 'map' | 'sized';

/** What a value has to be for the code to take the failing path. */
type Demand =
  | { kind: 'absent'; isNull: boolean }
  | { kind: 'exactly'; value: string | number | boolean }
  | { kind: 'empty' }
  | { kind: 'unknown'; what: string };

/** What the code expects of one value, gathered from how it uses it. */
export class Usage {
  kind?: Kind;
  declared?: { type: string; file: SourceFile };
  demand?: Demand;
  /** For a number, or for the length of a string or list. */
  readonly limits: { operator: string; bound: number }[] = [];
  /** What the code reads of it by name, and in Python by key. */
  readonly fields = new Map<string, Usage>();
  readonly keys = new Map<string, Usage>();
  /** What the code itself has put there, and the values that it was copied from. */
  readonly written = new Map<string, Usage>();
  readonly sources: Usage[] = [];
  /** The two sides of the `+` that gave it, while nothing says whether they are numbers. */
  readonly addends: Usage[] = [];
  element?: Usage;
  /** What comes of calling it. */
  result?: Usage;
  /** What comes of parsing it as JSON. */
  parsed?: Usage;

  /** `node` is an expression that holds the value, from which its real sources can be found. */
  constructor(
    readonly name = 'value',
    public node?: Node,
  ) {}

  is(kind: Kind | undefined): this {
    const refines = this.kind === 'sized' && kind !== 'number';
    // Any value can be tested for truth, so every other use says more.
    if (kind && kind !== 'boolean' && (this.kind === 'boolean' || refines)) this.kind = kind;
    this.kind ??= kind;
    if (kind === 'number') for (const addend of this.addends.splice(0)) addend.is(kind);
    return this;
  }

  declare(type: string | undefined, file: SourceFile): this {
    if (type) this.declared ??= { type, file };
    return this;
  }

  field(name: string, node?: Node): Usage {
    return this.written.get(name) ?? this.sources.at(-1)?.field(name, node) ?? entry(this.fields, name, node);
  }

  key(name: string, node?: Node): Usage {
    return this.written.get(name) ?? this.sources.at(-1)?.key(name, node) ?? entry(this.keys, name, node);
  }

  item(node?: Node): Usage {
    return (this.element ??= new Usage(this.name.replace(/s$/, ''), node));
  }

  call(node?: Node): Usage {
    return (this.result ??= new Usage(this.name, node));
  }

  get isSteered(): boolean {
    return this.demand !== undefined || this.limits.length > 0;
  }
}

function entry(entries: Map<string, Usage>, name: string, node?: Node): Usage {
  const usage = entries.get(name) ?? new Usage(name, node);
  usage.node ??= node;
  entries.set(name, usage);
  return usage;
}
