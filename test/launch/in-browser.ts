import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';

// Runs the stories in test/browser, or those named. A test builds on the ones before it, so a second
// try starts the whole story again.

const ENDING = '.test.ts';
const all = readdirSync('test/browser').flatMap((file) =>
  file.endsWith(ENDING) ? file.slice(0, -ENDING.length) : [],
);
const stories = process.argv.length > 2 ? process.argv.slice(2) : all;

const failedOnce = stories.filter((story) => !passes(story));
if (failedOnce.length > 0) console.log(`Trying again in a clean editor: ${failedOnce.join(', ')}`);
const failedTwice = failedOnce.filter((story) => !passes(story));

console.log(`${stories.length - failedOnce.length} of ${stories.length} stories passed at the first try.`);
for (const story of failedOnce)
  console.log(`${story} ${failedTwice.includes(story) ? 'failed twice' : 'passed at the second try'}.`);
process.exitCode = failedTwice.length > 0 ? 1 : 0;

function passes(story) {
  const mocha = [require.resolve('mocha/bin/mocha.js'), '--bail', '--timeout=300000'];
  const file = `test/browser/${story}${ENDING}`;
  return spawnSync(process.execPath, [...mocha, file], { stdio: 'inherit' }).status === 0;
}
