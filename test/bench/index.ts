// npm run bench [-- TOPIC …]
import { cpus } from 'node:os';
import { allocation } from './allocation.ts';
import { balance } from './balance.ts';
import { bore } from './bore.ts';
import { keys } from './keys.ts';
import { loop } from './loop.ts';
import { maps } from './maps.ts';
import { mesh } from './mesh.ts';
import { pitch } from './pitch.ts';
import { presets } from './presets.ts';
import { distances, fitCost } from './recordings.ts';
import { rendering } from './render.ts';
import { missed } from './report.ts';
import { frames } from './window.ts';
import { workshop } from './workshop.ts';
import { violin } from './violin.ts';

const TOPICS: Record<string, () => void | Promise<void>> = {
  render: rendering,
  loop,
  bore,
  workshop,
  violin,
  fit: fitCost,
  mesh,
  maps,
  balance,
  presets,
  allocation,
  pitch,
  keys,
  frames,
};

/** This takes half an hour, and runs only when it is named. */
const LONG: typeof TOPICS = { distances };

const names = Object.keys({ ...TOPICS, ...LONG });
const wanted = process.argv.slice(2);
const unknown = wanted.find((name) => !names.includes(name));
if (unknown) {
  console.error(`There is no topic "${unknown}". Choose from ${names.join(', ')}.`);
  process.exit(2);
}

console.log(`${cpus()[0]?.model}, ${cpus().length} cores, Node ${process.version}`);
for (const name of wanted.length > 0 ? wanted : Object.keys(TOPICS)) {
  console.log(`\n${name}`);
  await (TOPICS[name] ?? LONG[name])();
}
console.log(missed.length > 0 ? `\nMissed: ${missed.join('; ')}.` : '\nNo target was missed.');
