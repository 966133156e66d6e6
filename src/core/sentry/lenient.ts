/**
 * Schemas for Sentry's data, which differs with every SDK and server version. A field that is null
 * or has an unexpected form reads as absent, and costs nothing but itself.
 */
import * as z from 'zod';

export function maybe<T>(schema: z.ZodType<T>) {
  return schema.optional().catch(undefined).optional();
}

/** The items that fit. A list may be bare, `{ "values": [...] }`, or `{ "value": item }`. */
export function listOf<T>(schema: z.ZodType<T>): z.ZodType<T[]> {
  const items = z.array(maybe(schema)).transform((list) => list.filter((item) => item !== undefined));
  const wrapped = z.object({ values: items }).transform(({ values }) => values);
  const single = z.object({ value: schema }).transform(({ value }) => [value]);
  return z.union([items, wrapped, single]).catch(() => []);
}

/** Text that is not empty. Ids and tag values also come as numbers and booleans. */
export const text = maybe(z.union([z.string().min(1), z.number(), z.boolean()]).transform(String));

export const flag = maybe(z.boolean());

/** A whole number from zero. An issue's `count` comes as a string. */
export const count = maybe(
  z.union([z.number(), z.string().min(1).transform(Number)]).pipe(z.int().nonnegative()),
);

/** Seconds since the epoch or a date, as ISO 8601. */
export const time = maybe(z.union([z.number(), z.string()]).transform(isoTime));

export function isoTime(value: number | string): string | undefined {
  // 2026-12-20T06:19:28.052915 is in UTC, though it does not say so.
  const zoned = typeof value === 'string' && /^[\d-]{10}T[\d:.]+$/.test(value) ? `${value}Z` : value;
  const date = new Date(typeof zoned === 'number' ? zoned * 1000 : zoned);
  return Number.isNaN(date.getTime()) ? undefined : date.toISOString();
}

const pair = z.union([
  z.tuple([z.string(), text]),
  z.object({ key: z.string(), value: text }).transform(({ key, value }) => [key, value] as const),
]);

/** Tags, headers or a query: an object, a list of pairs, or a list of `{ key, value }`. */
export const pairs = z
  .union([z.record(z.string(), text).transform((record) => Object.entries(record)), listOf(pair)])
  .transform((entries) => new Map(entries.flatMap(([key, value]) => (value ? [[key, value] as const] : []))));

/** Drops the fields that have no value, so that the result is the same after a trip through JSON. */
export function withoutAbsent<T extends object>(record: T): T {
  const isAbsent = (value: unknown) => value === undefined || (Array.isArray(value) && value.length === 0);
  return Object.fromEntries(Object.entries(record).filter(([, value]) => !isAbsent(value))) as T;
}
