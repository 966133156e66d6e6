/** Ways to wrap a text, as the tools around a program do. Each takes text and gives text. */

const eachLine = (wrap) => (text) => text.split('\n').map(wrap).join('\n');
const clock = (index) => new Date(Date.UTC(2025, 2, 4, 9, 59, 58, index * 37)).toISOString();
const escapeHtml = (text) =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;').replaceAll('"', '&quot;');

/** Puts a line of another writer after every third line. */
const interleaved = (own, other) =>
  eachLine((line, index) => own(line, index) + (index % 3 === 1 ? `\n${other(index)}` : ''));

export const PREFIXES = {
  compose: eachLine((line) => `shop-api-1  | ${line}`),
  ci: eachLine((line, index) => `${clock(index)} ${line}`),
  ciStep: eachLine((line, index) => `test (20.x)\tRun the tests\t${clock(index)} ${line}`),
  jenkins: eachLine((line, index) => `[${clock(index)}] ${line}`),
  journald: eachLine((line, index) => `Mar 04 ${clock(index).slice(11, 19)} cellar shop[812]: ${line}`),
  kubectl: eachLine((line) => `[pod/shop-6d5f7c9b8-x2x9z/server] ${line}`),
  buildkit: eachLine((line, index) => `#14 ${(9.7 + index / 50).toFixed(3)} ${line}`),
  turbo: eachLine((line) => `@shop/web:build: ${line}`),
  npm: eachLine((line) => `npm ERR! ${line}`),
  maven: eachLine((line) => `[ERROR] ${line}`),
  ant: eachLine((line) => `    [junit] ${line}`),
  logcat: eachLine((line, index) => `03-04 ${clock(index).slice(11, 23)}  4211  4230 E Shop    : ${line}`),
  apache: eachLine(
    (line, index) =>
      `[Tue Mar 04 ${clock(index).slice(11, 23)} 2025] [wsgi:error] [pid 77:tid 1401] [remote 10.0.0.9:51034] ${line}`,
  ),
  kernel: eachLine(
    (line, index) => `[${(9.9 + index / 30).toFixed(6).padStart(12)}] cloud-init[903]: ${line}`,
  ),
  pm2: eachLine((line) => `0|shop     | ${line}`),
  numbered: eachLine((line, index) => `${String(index + 1).padStart(6)}\t${line}`),
  remote: eachLine((line) => `remote: ${line}`),
  quote: eachLine((line) => `> ${line}`.trimEnd()),
  comment: eachLine((line) => `// ${line}`),
  services: interleaved(
    (line) => `api-1    | ${line}`,
    (index) => `cache-1  | ${index} keys saved`,
  ),
  replicas: interleaved(
    (line) => `[web.1] ${line}`,
    (index) => `[web.2] served page ${index}`,
  ),
  streams: interleaved(
    (line, index) => `${clock(index)} stderr F ${line}`,
    (index) => `${clock(index)} stdout F tick`,
  ),
};

export const RECORDS = {
  jsonField: (text) => JSON.stringify({ level: 'error', context: { problem: { detail: text } } }),
  jsonIndented: (text) => JSON.stringify({ ok: false, errors: [{ trace: text }] }, null, 2),
  jsonList: (text) => JSON.stringify({ output: text.split('\n') }, null, 2),
  jsonInJson: (text) => JSON.stringify({ message: JSON.stringify({ exc_info: text }) }),
  jsonString: (text) => JSON.stringify(text),
  docker: eachLine((line, index) =>
    JSON.stringify({ log: `${line}\n`, stream: 'stderr', time: clock(index) }),
  ),
  cloudWatch: (text) =>
    JSON.stringify({
      events: text.split('\n').map((message, index) => ({ timestamp: 1741082398000 + index, message })),
    }),
  logfmt: (text) =>
    `time=${clock(0)} level=error msg="request failed" detail=${JSON.stringify(text)} took=3ms`,
  syslog: (text) =>
    `Mar  4 09:59:58 cellar shop: failed#012${text.replaceAll('\n', '#012').replaceAll('\t', '#011')}`,
  url: (text) => encodeURIComponent(text),
  csv: (text) => `time,service,message\n${clock(0)},shop,"${text.replaceAll('"', '""')}"`,
};

export const DRESSINGS = {
  colour: eachLine((line) => `\x1b[2K\x1b[1;31m${line}\x1b[0m`),
  shownColour: eachLine((line) => `^[[31m${line}^[[0m`),
  lostEscape: eachLine((line) => `[91m${line}[0m`),
  hardSpaces: (text) => text.replaceAll('  ', '\u00a0 '),
  fence: (text) => `It fails on start:\n\n\`\`\`text\n${text}\n\`\`\`\n\nAny idea?`,
  jira: (text) => `{code:java}${text}\n{code}`,
  html: (text) => `<pre><code>${escapeHtml(text)}\n</code></pre>`,
  htmlBreaks: (text) =>
    `<div>${escapeHtml(text).replaceAll('  ', '&nbsp; ').replaceAll('\n', '<br/>')}</div>`,
  padded: eachLine((line) => line.padEnd(120)),
  indented: eachLine((line) => `    ${line}`),
};

export const hardWrap = (width) =>
  eachLine((line) => line.match(new RegExp(`.{1,${width}}`, 'g'))?.join('\n') ?? '');
export const flatten = (text) => text.replace(/\s+/g, ' ');

export const WRAPPERS = { ...PREFIXES, ...RECORDS, ...DRESSINGS };
