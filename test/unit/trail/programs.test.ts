import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { follow, markedSuspect } from '../../support/trail';

const FOLDER = 'test/fixtures/trail';

describe('programs with a planted bug, and the trace of a real run', () => {
  for (const name of readdirSync(FOLDER)) {
    it(`blames the marked line of ${name}`, async () => {
      const project = readFileSync(`${FOLDER}/${name}`, 'utf8');
      const result = await follow(project);
      const [{ path, line, role }] = result.suspects;
      assert.deepEqual({ path, line, role }, markedSuspect(project));
      assert.equal(result.trail.steps.at(-1).place.line, line);
      assert.deepEqual(structuredClone(result.suspects), result.suspects);
    });
  }
});
