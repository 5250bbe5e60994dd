// A real workbench in the test's own process, with its threads, whose sound goes to the window.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Patch } from '../../engine/patch/schema.ts';
import { Workbench } from '../../main/workbench/workbench.ts';
import { WINDOW_OUTPUT } from '../../protocol/settings.ts';
import { Client } from './client.ts';
import { writeJson } from './files.ts';

export function silentWorkbench(library: string, patch?: Patch) {
  const settings = join(library, 'settings.json');
  if (!existsSync(settings)) writeJson(settings, { device: WINDOW_OUTPUT });
  return new Workbench(library, patch);
}

export async function openWorkbench(library: string, patch?: Patch) {
  const workbench = silentWorkbench(library, patch);
  const connection = workbench.connect((notification) => client.receive(notification));
  const client: Client = new Client(connection.receive, connection.close);
  return Object.assign(client, {
    hello: await client.ask('hello'),
    quit: () => workbench.close(),
  });
}
