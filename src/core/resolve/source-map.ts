import { posix } from 'node:path';
import {
  AnyMap,
  LEAST_UPPER_BOUND,
  originalPositionFor,
  sourceContentFor,
  type TraceMap,
} from '@jridgewell/trace-mapping';
import { LRUCache } from 'lru-cache';
import type { Codebase } from '../codebase';
import { parentFolder } from '../folders';
import { plainPath } from './printed-path';

/** A position in the source that a built file was made from. */
export interface Original {
  /** A plain path, as the map spells it. */
  source: string;
  /** Where that is in the workspace, if the map's relative path holds here. */
  path?: string;
  line: number;
  column: number;
  /** The line's text when the file was built, if the map has it. */
  text?: string;
}

const CACHED_CHARACTERS = 40_000_000;
/** Decoding the map of a large bundle takes far longer than reading it again. */
let cache: LRUCache<string, { json: string; map: TraceMap }> | undefined;

/** The source map of a built file. Nothing is ever fetched. */
export class SourceMap {
  private readonly sourceLines = new Map<string, string[] | undefined>();

  private constructor(
    private readonly map: TraceMap,
    private readonly folder: string,
  ) {}

  /** The map that the file holds or names, else the one beside it. Undefined when there is none that can be read. */
  static async of(path: string, codebase: Codebase): Promise<SourceMap | undefined> {
    const text = (await codebase.read(path)) ?? '';
    const comment = text.slice(Math.max(0, text.lastIndexOf('# sourceMappingURL=') - 2));
    // //# sourceMappingURL=app.js.map
    const url = /^\/[/*]# sourceMappingURL=([^\s'"`*]+)/.exec(comment)?.[1];
    if (url?.startsWith('data:')) return SourceMap.parse(path, inlineJson(url));
    const named =
      url === undefined || /^(\w+:|\/)/.test(url)
        ? []
        : [posix.join(parentFolder(path), url.replace(/\?.*/, '').replaceAll('%20', ' '))];
    for (const mapPath of [...named, `${path}.map`]) {
      const json = await codebase.read(mapPath);
      if (json !== undefined) return SourceMap.parse(mapPath, json);
    }
    return undefined;
  }

  private static parse(path: string, json: string): SourceMap | undefined {
    cache ??= new LRUCache({ maxSize: CACHED_CHARACTERS, sizeCalculation: (entry) => entry.json.length + 1 });
    const cached = cache.get(path);
    try {
      // Some servers put `)]}'` on a line in front.
      const map = cached?.json === json ? cached.map : AnyMap(json.slice(json.indexOf('{')));
      cache.set(path, { json, map });
      return new SourceMap(map, parentFolder(path));
    } catch {
      return undefined;
    }
  }

  /** Undefined for code that the build added, and in a map that is damaged. */
  originalOf(line: number, column: number | undefined): Original | undefined {
    try {
      const position = { line, column: (column ?? 1) - 1 };
      const before = originalPositionFor(this.map, position);
      const found =
        before.source === null
          ? originalPositionFor(this.map, { ...position, bias: LEAST_UPPER_BOUND })
          : before;
      if (found.source === null || !(found.line >= 1 && found.column >= 0)) return undefined;
      const isRelative = !/^([\w-]+:|\/)/.test(found.source);
      return {
        source: plainPath(found.source),
        path: isRelative ? posix.join(this.folder, found.source.replaceAll('\\', '/')) : undefined,
        line: found.line,
        column: found.column + 1,
        text: this.linesOf(found.source)?.[found.line - 1]?.trim(),
      };
    } catch {
      return undefined;
    }
  }

  private linesOf(source: string): string[] | undefined {
    if (!this.sourceLines.has(source))
      this.sourceLines.set(source, sourceContentFor(this.map, source)?.split(/\r\n|\r|\n/));
    return this.sourceLines.get(source);
  }
}

function inlineJson(url: string): string {
  const data = url.slice(url.indexOf(',') + 1);
  if (url.slice(0, -data.length).includes(';base64')) return Buffer.from(data, 'base64').toString();
  return new URLSearchParams(`json=${data.replaceAll('+', '%2B').replaceAll('&', '%26')}`).get('json') ?? '';
}
