const MONTHS = 'JanFebMarAprMayJunJulAugSepOctNovDec';
const MONTH = '(?<month>Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)';
const CLOCK = String.raw`(?<hour>\d\d?):(?<minute>\d\d):(?<second>\d\d)(?:[.,](?<fraction>\d{1,9}))?`;
const ZONE = String.raw`(?: ?(?<sign>[+-])(?<zoneHours>[01]\d):?(?<zoneMinutes>[0134][05])\b)?`;

// Dates of digits alone with the year last are not read: 01/02/2024 is two different days.
const FORMATS = [
  // 2024-07-30T10:02:18.731+02:00   2024/07/30 10:02:18
  String.raw`(?<year>\d{4})[-/](?<month>\d\d)[-/](?<day>\d\d)[T ]${CLOCK}${ZONE}`,
  // 30/Jul/2024:10:02:18 +0200   30-Jul-2024 10:02:18.731
  String.raw`(?<day>\d\d?)[-/ ]${MONTH}[-/ ](?<year>\d{4})[: ]${CLOCK}${ZONE}`,
  // Jul 30, 2024 10:02:18 AM   Jul 30, 2024 @ 10:02:18.731
  String.raw`${MONTH} (?<day>\d\d?), (?<year>\d{4}) (?:@ )?${CLOCK}(?: (?<half>[AP])M)?`,
  // Jul 30 10:02:18   Tue Jul 30 10:02:18.731 2024
  String.raw`${MONTH} {1,2}(?<day>\d\d?) ${CLOCK}(?: (?<year>2\d{3})\b)?`,
].map((source) => new RegExp(source));

/** Milliseconds since 1970 of the first timestamp in a text. One with no zone is taken as UTC. */
export function readTime(text: string): number | undefined {
  if (/^\d{9,19}(?:\.\d+)?$/.test(text)) return fromEpoch(Number(text));
  for (const format of FORMATS) {
    const parts = format.exec(text)?.groups;
    if (parts) return fromParts(parts);
  }
  return undefined;
}

/** Seconds, milliseconds, microseconds or nanoseconds: only one of them gives a date in our time. */
function fromEpoch(count: number): number {
  if (count < 1e11) return count * 1e3;
  return count < 1e14 ? count : count / (count < 1e17 ? 1e3 : 1e6);
}

const DAY = 86_400_000;

function fromParts(parts: Partial<Record<string, string>>): number {
  const { year, month = '', day, hour, minute, second, fraction = '0', half, sign } = parts;
  const monthIndex = /\d/.test(month) ? Number(month) - 1 : MONTHS.indexOf(month) / 3;
  const hours = half ? (Number(hour) % 12) + (half === 'P' ? 12 : 0) : Number(hour);
  const zone = sign ? Number(`${sign}1`) * (Number(parts.zoneHours) * 60 + Number(parts.zoneMinutes)) : 0;
  const inYear = (fullYear: number) =>
    Date.UTC(fullYear, monthIndex, Number(day), hours, Number(minute) - zone, Number(second)) +
    Number(`0.${fraction}`) * 1000;
  if (year) return inYear(Number(year));
  // Syslog leaves the year out. It is the latest one that does not put the line in the future.
  const thisYear = new Date().getUTCFullYear();
  return inYear(inYear(thisYear) > Date.now() + DAY ? thisYear - 1 : thisYear);
}

export function isoTime(time: number): string {
  return new Date(Math.floor(time + 0.001)).toISOString();
}
