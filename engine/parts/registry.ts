// Every part, one line each. Any exciter here joins any resonator.
export { valve } from './valve/index.ts';
export { curve } from './curve/index.ts';
export { friction } from './friction/index.ts';
export { thermal } from './thermal/index.ts';
export { jet } from './jet/index.ts';
export { flue } from './flue/index.ts';
export { reflection } from './reflection/index.ts';
export { string } from './string/index.ts';
export { bore } from './bore/index.ts';
export { modes } from './modes/index.ts';
export { fiddle } from './fiddle/index.ts';
