// The imports, complete with their trial runs.
import * as bodies from './body-imports.ts';
import * as bores from './bore-imports.ts';
import * as impedances from './impedance-imports.ts';
import type { Imported } from './imported.ts';
import { voiced } from './voicing.ts';

const withVoicing =
  <Given extends unknown[]>(read: (...given: Given) => Imported) =>
  (...given: Given): Imported =>
    voiced(read(...given));

export const importBore = withVoicing(bores.importBore);
export const importBody = withVoicing(bodies.importBody);
export const importImpedance = withVoicing(impedances.importImpedance);
export const importModes = withVoicing(impedances.importModes);
export const importHoles = withVoicing(bores.importHoles);
export const importChart = withVoicing(bores.importChart);
export { chooseFingering } from './bore-imports.ts';
export { importCurve, importReflection } from './imports.ts';
