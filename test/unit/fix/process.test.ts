import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { runProcess } from '../../../src/services/process';
import { diskProject } from '../../support/project';

const node = (script, options = {}, ...args) =>
  runProcess([process.execPath, '-e', script, ...args], { cwd: diskProject(), ...options });

describe('runProcess', () => {
  it('gives the exit code and both streams, and streams them', async () => {
    let heard = '';
    const result = await node('console.log("out"); console.error("err"); process.exitCode = 3', {
      onOutput: (text) => (heard += text),
    });
    assert.equal(result.exitCode, 3);
    assert.deepEqual(result.output.trim().split('\n').sort(), ['err', 'out']);
    assert.equal(heard, result.output);
  });

  it('passes arguments as they are, with no shell', async () => {
    const argument = '$(echo a) `echo b` ; * "c"';
    assert.equal((await node('console.log(process.argv[1])', {}, argument)).output, `${argument}\n`);
  });

  it('keeps the start and the end of a very long output', async () => {
    const { output } = await node('console.log("first" + "x".repeat(6e6) + "last")');
    assert.match(output, /^firstx+\n\[4000010 characters left out\]\nx+last\n$/);
  });

  it('names a program that is missing', async () => {
    await assert.rejects(runProcess(['no-such-program'], { cwd: diskProject() }), {
      name: 'UserError',
      message: 'Could not start no-such-program: it is not installed, or not on the PATH.',
    });
  });

  it('ends a grandchild on abort, even one that ignores the request', async () => {
    const server = createServer().listen(0, '127.0.0.1');
    await once(server, 'listening');
    const grandchild = `process.on('SIGTERM', () => {}); net.connect(${server.address().port}, '127.0.0.1')`;
    const controller = new AbortController();
    const script = 'child_process.spawn(process.execPath, ["-e", process.argv[1]])';
    const run = node(script, { signal: controller.signal }, grandchild);
    const [socket] = await once(server, 'connection');
    const closed = new Promise((resolve) => socket.resume().on('error', resolve).on('close', resolve));
    controller.abort();
    await assert.rejects(run, { name: 'AbortError' });
    await closed;
    server.close();
  });

  it('does not wait for a daemon that holds the output open', async () => {
    const daemon = '["-e", "setInterval(() => {}, 1000)"], { stdio: "inherit" }';
    const { output } = await node(
      `const daemon = child_process.spawn(process.execPath, ${daemon}); daemon.unref(); console.log(String(daemon.pid))`,
    );
    assert.ok(process.kill(Number(output)));
  });
});
