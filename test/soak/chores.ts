// What a busy player does, each as a loop that runs until it is told to stop.
import { setTimeout as sleep } from 'node:timers/promises';
import { handlesOf, storedCurve } from '../../engine/elements/contact/characteristic.ts';
import { presetPatch, type Patch } from '../../engine/index.ts';
import { instrumentOf } from '../../engine/instruments/registry.ts';
import type { Client } from '../support/client.ts';

/** None of these falls silent by itself, so any silence is a gap. */
const SUSTAINED = ['clarinet', 'violin', 'flute', 'saxophone', 'trumpet'];
const POINTER_HZ = 60;
const PRESET_SECONDS = 6;

/** The changes that dragging makes, for a swing from −1 to 1: of F(q) where there is one, and of r(t). */
function dragging(patch: Patch) {
  const instrument = instrumentOf(patch);
  const curve = instrument.characteristic?.(patch);
  const handles = curve && storedCurve(curve, handlesOf(curve));
  const [slot] = instrument.reflections?.(patch) ?? [];
  const shape = slot?.shape();
  const drags: ((swing: number) => { path: string; value: unknown })[] = [];
  if (handles)
    drags.push((swing) => ({
      path: 'exciter.curve',
      value: handles.map(([q, f, ...rest]) => [q, f * (1 + 0.1 * swing), ...rest]),
    }));
  if (shape?.pulses.length)
    drags.push((swing) => ({
      path: slot.path,
      value: {
        ...shape,
        pulses: shape.pulses.map((pulse) => ({ ...pulse, time: pulse.time * (1 + 0.03 * swing) })),
      },
    }));
  return drags.length > 0
    ? drags
    : [(swing: number) => ({ path: 'output.gain', value: patch.output.gain + swing })];
}

export async function dragAndChangePresets(client: Client, stop: AbortSignal) {
  const done = { presets: 0, drags: 0 };
  while (!stop.aborted) {
    const patch = presetPatch(SUSTAINED[done.presets++ % SUSTAINED.length]);
    const drags = dragging(patch);
    await client.ask('play', { event: { type: 'load', patch } });
    const moves = PRESET_SECONDS * POINTER_HZ;
    for (let i = 0; i < moves && !stop.aborted; i++, done.drags++) {
      const change = drags[Math.floor((i * drags.length) / moves)](Math.sin((2 * Math.PI * i) / POINTER_HZ));
      await Promise.all([
        client.ask('play', { event: { type: 'change', changes: [change] } }),
        sleep(1000 / POINTER_HZ),
      ]);
    }
  }
  return done;
}

export async function computeMaps(client: Client, stop: AbortSignal) {
  const plan = {
    patch: presetPatch('schumacher-fig5'),
    x: { name: 'exciter.force', from: 0.5, to: 20, count: 32, log: true },
    y: { name: 'exciter.initialRatio', from: 0, to: 2, count: 16, log: false },
    periods: 100,
  };
  let pixels = 0;
  client.on('progress', ({ progress }) => (pixels += 'pixels' in progress ? progress.pixels.length : 0));
  stop.addEventListener('abort', () => void client.ask('cancel', { job: 1 }));
  while (!stop.aborted)
    await client.ask('map', { job: 1, plan }).catch((error) => stop.aborted || Promise.reject(error));
  return { pixels };
}
