import { format } from 'node:util';
import Mocha from 'mocha';

/** The editor calls this once its extension host is up. */
export async function run() {
  const mocha = new Mocha({ timeout: 60_000, color: false, forbidOnly: true, forbidPending: true });
  // The console also carries all that the workbench logs, so the launcher goes by this bar.
  Mocha.reporters.Base.consoleLog = (...words) => console.log(`│${format(...words)}`);
  // The suites are bundled into this file, so they are loaded here, with mocha's globals in place.
  mocha.suite.emit('pre-require', globalThis, __filename, mocha);
  await import('./analysis.test');
  await import('./journal.test');
  await import('./fix.test');
  await import('./agents.test');
  const failures = await new Promise((resolve) => mocha.run(resolve));
  if (failures > 0) throw new Error(`${failures} in-host tests failed.`);
}
