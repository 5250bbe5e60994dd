import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { pack, unpack } from '../../../engine/formats/binary.ts';
import { presetPatch } from '../../../engine/index.ts';
import { writeJson } from '../../support/files.ts';
import { run } from '../../support/cli.ts';
import { connect, openSocket } from '../../support/client.ts';
import { scratchFolders } from '../../support/folders.ts';
import { startHost, type Host } from '../../support/host.ts';

const outside = scratchFolders()();
let host: Host;
let address: URL;
beforeAll(async () => {
  host = await startHost({ home: join(outside, 'library') });
  address = new URL(host.url);
});
afterAll(() => host.stop());

// Every request goes to the host's own port. Only the headers claim otherwise.
async function fetchStatus(path: string, headers = {}) {
  const [response] = await once(
    get({ host: address.hostname, port: address.port, path, headers }),
    'response',
  );
  response.destroy();
  return response.statusCode;
}

async function socketOpens(query: string, headers: Record<string, string>) {
  const socket = new WebSocket(`ws://${address.host}/${query}`, { headers });
  return once(socket, 'open').then(
    () => socket.terminate() ?? true,
    ({ message }) => message,
  );
}

test('it serves the page and its script on loopback', async () => {
  expect(address.hostname).toBe('127.0.0.1');
  const page = await (await fetch(host.url)).text();
  expect(page).toContain('<title>Oscillarium</title>');
  const script = await fetch(new URL(/src="([^"]+)"/.exec(page)![1], host.url));
  expect([script.status, script.headers.get('content-type')]).toEqual([200, 'text/javascript']);
});

test('the page and the socket need the right token, Origin and Host', async () => {
  const Origin = address.origin;
  expect(await socketOpens(address.search, { Origin })).toBe(true);
  const nearMiss = address.search.slice(0, -1) + (address.search.endsWith('A') ? 'B' : 'A');
  const wrong: [string, Record<string, string>][] = [
    ['', { Origin }],
    ['?token=', { Origin }],
    [nearMiss, { Origin }],
    [`?token=${'%C3%A9'.repeat(32)}`, { Origin }],
    [address.search, { Origin: 'http://elsewhere.invalid' }],
    [address.search, { Origin: 'null' }],
    [address.search, { Origin, Host: `elsewhere.invalid:${address.port}` }],
  ];
  for (const [query, headers] of wrong) {
    expect(await fetchStatus(`/${query}`, headers)).toBe(403);
    expect(await socketOpens(query, headers)).toMatch(/403/);
  }
  expect(await socketOpens(address.search, {})).toMatch(/403/);
});

test('no address names a file outside the built window', async () => {
  for (const path of ['/assets/../../main/cli.js', '/assets/..%2f..%2fmain/cli.js', '/../../package.json'])
    expect(await fetchStatus(path + address.search)).toBe(404);
});

test('a bad message is refused, and harms neither the host nor the patch', async () => {
  const socket = await openSocket(host.url);
  const heard: unknown[] = [];
  socket.on('message', (bytes: Buffer) => heard.push(unpack(bytes)));
  socket.send(pack({ id: 1, name: 'constructor', args: {} }));
  socket.send(Uint8Array.of(0xc1));
  expect((await once(socket, 'close'))[0]).toBe(1007);
  expect(heard).toContainEqual({
    type: 'notice',
    level: 'error',
    text: 'A message from the window was not understood.',
  });

  const client = await connect(host.url);
  await expect(client.ask('transport', { playing: true, speed: 7 })).rejects.toThrow(/speed/);
  await expect(client.set('exciter.gamma', NaN)).rejects.toThrow(/exciter\.gamma/);
  await expect(client.set('__proto__.polluted', 1)).rejects.toThrow();
  await expect(client.ask('play', { event: { type: 'load', patch: {} } })).rejects.toThrow();
  expect((await client.ask('hello')).patch).toEqual(presetPatch('clarinet'));
});

test('no message names a path outside the library', async () => {
  writeJson(join(outside, 'private.json'), presetPatch('flute'));
  const client = await connect(host.url);
  for (const name of ['../../private', '..\\..\\private', '..', join(outside, 'private'), 'a\0b']) {
    await expect(client.ask('readPatch', { folder: 'patches', name })).rejects.toThrow('plain name');
    await expect(client.ask('deleteSession', { id: name })).rejects.toThrow('plain name');
  }
  await client.ask('savePatch', { name: '../../escaped', overwrite: true });
  expect(existsSync(join(outside, 'escaped.json'))).toBe(false);
  expect(readdirSync(join(host.home, 'patches'))).toHaveLength(1);
});

test('a port that is taken is named', async () => {
  expect(await run(outside, `--browser --no-open --port ${address.port}`)).toMatchObject({
    code: 2,
    stderr: `oscillarium: Port ${address.port} is in use.\n`,
  });
});
