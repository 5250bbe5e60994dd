// The launcher, with shell scripts in the place of Electron's binary.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, onTestFinished, test } from 'vitest';
import { PATCH_VARIABLE, READY_LINE } from '../../../main/desktop/handshake.ts';
import { entryPoint } from '../../../main/paths.ts';
import { start } from '../../support/cli.ts';
import { connect } from '../../support/client.ts';
import { scratchFolders } from '../../support/folders.ts';
import { ROOT } from '../../support/needs.ts';

const scratch = scratchFolders();

function launch(script?: string) {
  const folder = scratch();
  // Once the real binary has been fetched, this file holds its name.
  const pathFile = join(ROOT, 'node_modules', 'electron', 'path.txt');
  const binary = join(folder, 'dist', existsSync(pathFile) ? readFileSync(pathFile, 'utf8') : 'electron');
  mkdirSync(dirname(binary), { recursive: true });
  if (script) writeFileSync(binary, `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  const env = { ELECTRON_OVERRIDE_DIST_PATH: join(folder, 'dist'), ELECTRON_RUN_AS_NODE: '1' };
  const launched = start(folder, 'flute --set output.gain=-3 --no-open', { env });
  onTestFinished(() => void launched.child.kill());
  return { ...launched, read: (name: string) => readFileSync(join(folder, name), 'utf8') };
}

describe.skipIf(process.platform === 'win32')('the launcher', () => {
  test('hands Electron the app and the patch, and not ELECTRON_RUN_AS_NODE', async () => {
    const { done, read } = launch(
      `echo "$1[$ELECTRON_RUN_AS_NODE]" > given; cp "$${PATCH_VARIABLE}" patch; echo "${READY_LINE}"`,
    );
    expect(await done).toEqual({
      code: 0,
      stdout: '',
      stderr: expect.stringMatching(/^The workbench is open\..*\n$/),
    });
    expect(read('given')).toBe(`${entryPoint('desktop')}[]\n`);
    expect(JSON.parse(read('patch'))).toMatchObject({ name: 'flute', output: { gain: -3 } });
  });

  test('says so when the app crashes after it has opened', async () => {
    expect(await launch(`echo "${READY_LINE}"; exit 3`).done).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/^oscillarium: Electron ended unexpectedly \(3\)\./m),
    });
  });

  // Signals are ignored, because Windows has none that an app could act on.
  test.for(['SIGINT', 'SIGKILL'])('lets the app finish its work when it gets %s itself', async (signal) => {
    const line = pathToFileURL(join(ROOT, 'main', 'desktop', 'launcher-line.ts'));
    const app = `import { writeFileSync } from "node:fs";
      import { whenLauncherLeaves } from "${line}";
      process.on("SIGTERM", () => {});
      whenLauncherLeaves(() => writeFileSync("finished", "yes"));
      setTimeout(() => console.log("${READY_LINE}"), 300);`;
    const { child, heard, read } = launch(
      `exec "${process.execPath}" --import "${import.meta.resolve('tsx')}" --input-type=module -e '${app}'`,
    );
    await expect.poll(() => heard.stderr, { timeout: 60_000 }).toMatch(/is open/);
    child.kill(signal);
    await expect.poll(() => read('finished'), { timeout: 60_000 }).toBe('yes');
  });

  test('gives the cause and the remedy when the system refuses the sandbox', async () => {
    const refusal =
      '[1:1/1:FATAL:setuid_sandbox_host.cc(163)] The SUID sandbox helper binary was found, but is not configured correctly.';
    const { heard } = launch(`echo "A warning" >&2; echo "${refusal}" >&2; exit 133`);
    await expect.poll(() => heard.stdout, { timeout: 60_000 }).toMatch(/^http:/);
    expect(heard.stderr).toMatch(
      /refuses its sandbox.*\n.*AppArmor.*\n +sudo chown root '.*dist\/chrome-sandbox' && sudo chmod 4755 /,
    );
  });

  test.for([
    ['is missing', undefined, 'Electron’s binary is not available'],
    ['exits at once', 'echo "No display" >&2; exit 1', 'Electron stopped as it started (No display)'],
  ])('falls back to the browser, with the patch, when the binary %s', async ([, script, reason]) => {
    const { child, heard, done } = launch(script);
    await expect.poll(() => heard.stdout, { timeout: 60_000 }).toMatch(/^http:.*\n$/);
    expect((await connect(heard.stdout.trim())).hello.patch).toMatchObject({
      name: 'flute',
      output: { gain: -3 },
    });
    child.kill('SIGINT');
    const { code, stderr } = await done;
    expect([code, stderr.split('\n')[0]]).toEqual([
      0,
      `${reason}, so the workbench opens in your browser instead.`,
    ]);
  });
});
