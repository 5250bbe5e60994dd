export { compareRecording, type Comparison } from './compare.ts';
export { fitRecording, type FitOptions, type RecordingFit } from './fit.ts';
export { longestNote, toneOf, type FoundNote, type Tone } from './notes.ts';
export { readRecording, type Recording } from './recording.ts';
export type { FitPlan } from './trials.ts';
