/** What a log record says about itself. */
export interface Facts {
  /** Milliseconds since 1970. */
  time?: number;
  level?: Level;
  service?: string;
  release?: string;
  user?: string;
  /** Trace, correlation and request ids, the one that reaches furthest first. */
  requestIds?: string[];
  message?: string;
}

/** From the least to the most severe. */
export const LEVELS = ['debug', 'info', 'warn', 'error', 'fatal'] as const;
export type Level = (typeof LEVELS)[number];

const LEVEL_NAMES: Record<Level, RegExp> = {
  debug: /^(?:trace|debug|dbug|verbose|fine|[12]0$)/i,
  info: /^(?:info|notice|30$)/i,
  warn: /^(?:warn|40$)/i,
  error: /^(?:err|severe|fail|50$)/i,
  fatal: /^(?:fatal|crit|panic|emerg|alert|60$)/i,
};

/** A level by any of its usual names, or by the number that pino and bunyan give it. */
export function readLevel(name: string): Level | undefined {
  return LEVELS.find((level) => LEVEL_NAMES[level].test(name));
}

/** The facts of the first, and where it has none, those of the second. */
export function mergeFacts(first: Facts, second: Facts): Facts {
  return {
    time: first.time ?? second.time,
    level: first.level ?? second.level,
    service: first.service ?? second.service,
    release: first.release ?? second.release,
    user: first.user ?? second.user,
    requestIds: first.requestIds ?? second.requestIds,
    message: first.message ?? second.message,
  };
}
