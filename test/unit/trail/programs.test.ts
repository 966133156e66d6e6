import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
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

  it('still ranks the frames when a piece is cut out of the code', async () => {
    const projects = readdirSync(FOLDER).map((name) => readFileSync(`${FOLDER}/${name}`, 'utf8'));
    const property = fc.asyncProperty(
      fc.constantFrom(...projects),
      fc.nat(),
      fc.nat(30),
      fc.nat(12),
      async (project, pick, at, length) => {
        const lines = project.split('\n');
        const index = pick % lines.indexOf('//- trace ignored');
        fc.pre(!lines[index].startsWith('//-'));
        const cut = lines.with(index, lines[index].slice(0, at) + lines[index].slice(at + length));
        const { trail, whyNoTrail, suspects } = await follow(cut.join('\n'));
        assert.ok(trail ? trail.steps.length > 0 : whyNoTrail);
        assert.ok(suspects.length > 0 && suspects.length <= 5);
      },
    );
    await fc.assert(property, { seed: 4, numRuns: 300 });
  });
});
