import { PRESETS, presetPatch } from '../../engine/editing/presets.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import { Synthesiser } from '../../engine/runtime/synthesiser.ts';

const BLOCKS = 40;

/** Runs each kind of instrument briefly before the device opens, so that its code is compiled before it must keep time. */
export function warmUp(first: Patch, everything: boolean): void {
  const others = everything
    ? PRESETS.filter(({ playable }) => playable).map(({ name }) => presetPatch(name))
    : [];
  for (const patch of [...others, first]) {
    const synthesiser = new Synthesiser(patch);
    for (let block = 0; block < BLOCKS; block++) synthesiser.advance(512);
    synthesiser.snapshot();
    synthesiser.dispose();
  }
}
