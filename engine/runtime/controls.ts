import { z } from 'zod';
import { clamp, mix } from '../dsp/math.ts';
import { findDefinition, glides } from '../editing/parameters.ts';
import type { Changed } from '../elements/playing.ts';
import type { Depth } from '../kernels/snapshot.ts';
import { applyGesture, gestureEnd, type Gesture } from '../patch/gestures.ts';
import type { NumberDefinition } from '../patch/parameter.ts';
import { childOf, valueAt, withValue } from '../patch/paths.ts';
import type { Patch } from '../patch/schema.ts';
import { readState, versioned } from './stored.ts';

/** A little longer than the gap between two pointer events, so that a dragged slider moves without steps. */
const GLIDE_SECONDS = 0.025;

export const CONTROLS_STATE = versioned(1, {
  glides: z.array(z.object({ path: z.string(), from: z.number(), value: z.number(), progress: z.number() })),
  /** What has changed since the model was last told. */
  pending: z.object({ exciter: z.boolean(), resonator: z.boolean(), shape: z.boolean() }),
  /** Gestures' targets as they stood at the last tick. */
  gestured: z.record(z.string(), z.number()),
});
type ControlsState = z.output<typeof CONTROLS_STATE>;
type Glide = ControlsState['glides'][number];

/** A parameter that moves, and where it lies in the live patch. */
interface Moved {
  path: string;
  owner: Record<string, number>;
  key: string;
  /** Its value in the patch itself. */
  own: number;
  definition: NumberDefinition;
  glide?: Glide;
  gestures: Gesture[];
}

/** Turns the patch into what the model hears at each tick: changed parameters glide, and gestures move theirs. */
export class Controls {
  #state: ControlsState = {
    version: 1,
    glides: [],
    pending: { exciter: true, resonator: true, shape: true },
    gestured: {},
  };
  #moved: Moved[] = [];
  /** The patch as of the last tick. It is a copy along the paths that move, and is changed in place there. */
  live: Patch;
  /** What the last tick changed. */
  readonly changed: Changed = { exciter: false, resonator: false, shape: false };

  constructor(patch: Patch) {
    this.live = this.#follow(patch);
  }

  capture(): ControlsState {
    return structuredClone(this.#state);
  }

  restore(patch: Patch, saved: unknown, depth: Depth): void {
    this.#state = readState(CONTROLS_STATE, saved, 'controls', depth);
    this.live = this.#follow(patch);
  }

  /** Passes from one patch to another, which differs from it at these paths. */
  change(before: Patch, after: Patch, paths: readonly string[]): void {
    const state = this.#state;
    for (const path of paths) {
      if (glides(findDefinition(before, path))) {
        const from =
          state.glides.find((glide) => glide.path === path)?.value ?? (valueAt(before, path) as number);
        state.glides = [
          ...state.glides.filter((glide) => glide.path !== path),
          { path, from, value: from, progress: 0 },
        ];
      } else {
        state.glides = state.glides.filter((glide) => !glide.path.startsWith(path));
        this.#mark(path);
        if (path === 'gestures') state.pending.exciter = state.pending.resonator = true;
        state.pending.shape = true;
      }
    }
    this.live = this.#follow(after);
  }

  /** Moves on by `seconds` to the time `now`, allocating nothing. Returns whether anything is still moving. */
  advance(seconds: number, now: number): boolean {
    const { gestured, pending } = this.#state;
    let moving = false;
    for (let i = 0; i < this.#moved.length; i++) {
      const { path, owner, key, own, definition, glide, gestures } = this.#moved[i];
      let value = own;
      if (glide && glide.progress < 1) {
        glide.progress = Math.min(1, glide.progress + seconds / GLIDE_SECONDS);
        glide.value = value = glide.progress < 1 ? mix(glide.from, own, glide.progress) : own;
        moving ||= glide.progress < 1;
        this.#mark(path);
      }
      for (let k = 0; k < gestures.length; k++) {
        value = clamp(applyGesture(gestures[k], value, now), definition.min, definition.max);
        moving ||= now < gestureEnd(gestures[k]);
      }
      if (gestures.length > 0 && gestured[path] !== value) {
        gestured[path] = value;
        this.#mark(path);
      }
      owner[key] = value;
    }
    this.changed.exciter = pending.exciter;
    this.changed.resonator = pending.resonator;
    this.changed.shape = pending.shape;
    pending.exciter = pending.resonator = pending.shape = false;
    return moving;
  }

  #follow(patch: Patch): Patch {
    const state = this.#state;
    state.glides = state.glides.filter(({ path, progress }) => progress < 1 && findDefinition(patch, path));
    const paths = [
      ...new Set([...state.glides.map(({ path }) => path), ...patch.gestures.map(({ target }) => target)]),
    ];
    const live = paths.reduce((copy, path) => withValue(copy, path, valueAt(patch, path)), patch);
    this.#moved = paths.map((path) => {
      const keys = path.split('.');
      return {
        path,
        key: keys.pop() as string,
        owner: keys.reduce<unknown>(childOf, live) as Moved['owner'],
        own: valueAt(patch, path) as number,
        definition: findDefinition(patch, path) as NumberDefinition,
        glide: state.glides.find((glide) => glide.path === path),
        gestures: patch.gestures.filter(({ target }) => target === path),
      };
    });
    return live;
  }

  #mark(path: string): void {
    const { pending } = this.#state;
    pending.exciter ||= path.startsWith('exciter');
    pending.resonator ||= path.startsWith('resonator');
  }
}
