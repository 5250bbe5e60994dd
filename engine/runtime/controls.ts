import { clamp, mix } from '../dsp/math.ts';
import { findDefinition, glides } from '../editing/parameters.ts';
import type { Changed } from '../instruments/instrument.ts';
import { applyGesture, gestureEnd } from '../patch/gestures.ts';
import type { NumberDefinition } from '../patch/parameter.ts';
import { valueAt, withValue } from '../patch/paths.ts';
import type { Patch } from '../patch/schema.ts';

/** A little longer than the gap between two pointer events, so that a dragged slider moves without steps. */
const GLIDE_SECONDS = 0.025;

interface Glide {
  path: string;
  from: number;
  value: number;
  progress: number;
}

/** Turns the patch into what the model hears at each tick: changed parameters glide, and gestures move theirs. */
export class Controls {
  glides: Glide[] = [];
  /** What has changed since the model was last told. */
  pending: Changed = { exciter: true, resonator: true, shape: true };
  /** Gestures' targets as they stood at the last tick. */
  gestured: Record<string, number> = {};

  /** Notes that `path` now has a new value, where `before` is the patch without it. */
  change(before: Patch, path: string): void {
    if (!glides(findDefinition(before, path))) {
      this.glides = this.glides.filter((glide) => !glide.path.startsWith(path));
      this.#mark(path);
      if (path === 'gestures') this.pending.exciter = this.pending.resonator = true;
      this.pending.shape = true;
      return;
    }
    const from = this.glides.find((glide) => glide.path === path)?.value ?? (valueAt(before, path) as number);
    this.glides = [
      ...this.glides.filter((glide) => glide.path !== path),
      { path, from, value: from, progress: 0 },
    ];
  }

  /** Moves on by `seconds` to the time `now`. */
  advance<P extends Patch>(
    patch: P,
    seconds: number,
    now: number,
  ): { live: P; changed: Changed; moving: boolean } {
    let live = patch;
    for (const glide of this.glides) {
      glide.progress = Math.min(1, glide.progress + seconds / GLIDE_SECONDS);
      glide.value = mix(glide.from, valueAt(patch, glide.path) as number, glide.progress);
      if (glide.progress < 1) live = withValue(live, glide.path, glide.value);
      this.#mark(glide.path);
    }
    if (this.glides.length > 0) this.glides = this.glides.filter(({ progress }) => progress < 1);

    for (const gesture of patch.gestures) {
      const { target } = gesture;
      const { min, max } = findDefinition(patch, target) as NumberDefinition;
      const value = clamp(applyGesture(gesture, valueAt(live, target) as number, now), min, max);
      live = withValue(live, target, value);
      if (this.gestured[target] !== value) this.#mark(target);
      this.gestured[target] = value;
    }

    const changed = this.pending;
    this.pending = { exciter: false, resonator: false, shape: false };
    return {
      live,
      changed,
      moving: this.glides.length > 0 || patch.gestures.some((gesture) => now < gestureEnd(gesture)),
    };
  }

  #mark(path: string): void {
    this.pending.exciter ||= path.startsWith('exciter');
    this.pending.resonator ||= path.startsWith('resonator');
  }
}
