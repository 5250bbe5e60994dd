import { formatJson } from '../../engine/editing/patches.ts';
import type { Command } from '../../protocol/commands.ts';
import { chooseFiles } from '../files/opening.svelte.ts';
import { download } from '../shared/download.ts';
import { bench } from '../state/bench.svelte.ts';
import { live } from '../state/live.svelte.ts';
import { notices, reporting } from '../state/notices.svelte.ts';
import { transport } from '../state/transport.svelte.ts';
import { showing } from '../state/views.svelte.ts';
import { notes } from './notes.svelte.ts';
import { focusPanel } from './panels.ts';
import { recordings } from '../state/recordings.svelte.ts';

async function save(): Promise<void> {
  if (bench.savedAs !== bench.patch.name) showing.dialog = 'saveAs';
  else if (await bench.save(bench.savedAs, true)) notices.add('info', `"${bench.savedAs}" is saved.`);
}

function restart(): void {
  live.frozen = false;
  transport.sound({ type: 'restart' });
}

const ACTIONS: Record<Command, () => unknown> = {
  open: chooseFiles,
  save,
  saveAs: () => (showing.dialog = 'saveAs'),
  exportPatch: () => download(bench.patch.name, 'json', [formatJson(bench.patch)]),
  undo: () => bench.undo(),
  redo: () => bench.redo(),
  play: () => transport.toggle(bench.instrument.struck ?? false),
  restart,
  lift: () => transport.send({ type: 'gate', on: transport.lifted }),
  silence: () => notes.silence(),
  step: () => transport.step(),
  record: () => transport.toggleRecording(),
  keep: () => transport.keep(),
  marker: () => transport.mark(),
  swap: () => recordings.swap(),
  bench: () => (showing.view = 'bench'),
  steady: () => (showing.view = 'steady'),
  maps: () => (showing.view = 'maps'),
  sessions: () => (showing.view = 'sessions'),
  figures: () => (showing.view = 'figures'),
  workshop: () => (showing.view = 'workshop'),
  freeze: () => (live.frozen = !live.frozen),
  nextPanel: () => focusPanel(1),
  previousPanel: () => focusPanel(-1),
  shortcuts: () => (showing.dialog = 'shortcuts'),
};

export const run = reporting((command: Command) => ACTIONS[command]());
