// The first start, which fetches Electron, against a mirror and a proxy of the test's own.
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { start } from '../../support/cli.ts';
import { scratchFolders } from '../../support/folders.ts';
import { ROOT } from '../../support/needs.ts';

const scratch = scratchFolders();
const SOON = { timeout: 60_000 };
const NO_PROXY = {
  HTTP_PROXY: '',
  http_proxy: '',
  HTTPS_PROXY: '',
  https_proxy: '',
  NO_PROXY: '',
  no_proxy: '',
};

async function serve(answer) {
  const server = createServer(answer).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return { server, url: `http://127.0.0.1:${server.address().port}/` };
}

function launch(mirror: string, more = {}) {
  const folder = scratch();
  const env = {
    ...NO_PROXY,
    ELECTRON_OVERRIDE_DIST_PATH: '',
    ELECTRON_MIRROR: mirror,
    electron_config_cache: folder,
    ...more,
  };
  const { child, heard, done } = start(folder, '--no-open', { env });
  onTestFinished(async () => void (child.kill('SIGINT'), await done));
  const fallsBack = () => expect.poll(() => heard.stdout, SOON).toMatch(/^http:/);
  return { heard, fallsBack };
}

describe.skipIf(existsSync(join(ROOT, 'node_modules', 'electron', 'path.txt')))('fetching Electron', () => {
  test('shows how far it has come, and names a damaged archive', async () => {
    let finish;
    const { url } = await serve((_, response) => {
      response.writeHead(200, { 'Content-Length': 8e6 }).write(Buffer.alloc(2e6));
      finish = () => response.end(Buffer.alloc(6e6));
    });
    const { heard, fallsBack } = launch(url);
    await expect.poll(() => heard.stderr, SOON).toMatch(/^Downloading… █+░+ 2\/8 MB/m);
    finish();
    await fallsBack();
    expect(heard.stderr).toMatch(/could not be fetched \(.*checksum.*\nThe archive arrived damaged/);
  });

  test('names the real cause behind "fetch failed", and the remedy', async () => {
    const { url } = await serve(({ socket }) => socket.destroy());
    const { heard, fallsBack } = launch(url);
    await fallsBack();
    expect(heard.stderr).toMatch(
      /could not be fetched \(other side closed\), so .*\n.*set HTTPS_PROXY.*ELECTRON_MIRROR/,
    );
  });

  test('goes through the usual proxy', async () => {
    let [asked, direct] = [false, false];
    const mirror = await serve((_, response) => ((direct = true), response.writeHead(404).end()));
    const proxy = await serve((_, response) => ((asked = true), response.writeHead(403).end()));
    proxy.server.on('connect', (_, socket) => ((asked = true), socket.end('HTTP/1.1 403 Forbidden\r\n\r\n')));
    await launch(mirror.url, { HTTP_PROXY: proxy.url, http_proxy: proxy.url }).fallsBack();
    expect([asked, direct]).toEqual([true, false]);
  });
});
