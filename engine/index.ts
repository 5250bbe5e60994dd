// The library that `import … from 'oscillarium'` gives. Everything exported here stays in later releases.

export { ComputationError, InputError } from './errors.ts';
export { LIMITS } from './limits.ts';

export { stepRate, type Patch } from './patch/schema.ts';
export type { Orbit, PlayEvent, TimedEvent } from './patch/events.ts';
export { noteFrequency, noteName, parseNote } from './patch/notes.ts';
export { PRESETS, presetPatch } from './editing/presets.ts';
export { applyChanges, parsePatch, withParameters } from './editing/patches.ts';
export { parametersOf, type Parameter } from './editing/parameters.ts';
export type { Imported } from './importing/imported.ts';
export { modelNames } from './editing/models.ts';
export { withExciter, withResonator } from './importing/join.ts';
export * from './importing/index.ts';

export { simulate, type Signals } from './runtime/simulate.ts';
export { heldNote, render, type RenderOptions } from './runtime/render.ts';

export { measurePitch } from './dsp/pitch.ts';
export { impedanceOfPatch } from './analysis/impedance.ts';
export { verdictOf, type Verdict } from './analysis/maps/verdict.ts';
export { computeMap, playableFraction, verdictAt, type Axis, type MapPlan } from './analysis/maps/map.ts';
export { findThresholds, type Threshold } from './analysis/steady/rest.ts';
export { balance, type BalanceOptions, type SteadyState } from './analysis/steady/solve.ts';
export { traceBranch, type Branch, type BranchPlan, type BranchPoint } from './analysis/steady/branch.ts';
export * from './workshop/index.ts';
export { limitRows, limitsStudy, type LimitsDiagram } from './analysis/bowing/limits-study.ts';
export { wolfStudy, type WolfStudy } from './analysis/bowing/wolf-study.ts';
export { terrainOf, TERRAINS, terrainShares } from './analysis/maps/terrain.ts';
export * from './recordings/index.ts';
