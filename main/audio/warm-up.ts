import { PRESETS, presetPatch } from '../../engine/editing/presets.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import { Rig } from '../../engine/runtime/rig.ts';

const BLOCKS = 40;

/** Runs each kind of instrument briefly before the device opens, so that its code is compiled before it must keep time. */
export function warmUp(first: Patch, everything: boolean): void {
  const others = everything
    ? PRESETS.filter(({ playable }) => playable).map(({ name }) => presetPatch(name))
    : [];
  for (const patch of [...others, first]) {
    const rig = new Rig(patch);
    for (let block = 0; block < BLOCKS; block++) rig.advance(512);
    rig.snapshot();
    rig.dispose();
  }
}
