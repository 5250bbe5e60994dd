// The workshop's part of the library.
export { blueprint, holeTable } from './blueprint.ts';
export { fitBore, type BoreFit } from './fit-bore.ts';
export { attachMeasurement, compareImpedances, type PeakError } from './measurements.ts';
export { optimise, type Design, type DesignPlan } from './optimise.ts';
export { sensitivityOf, type Sensitivity } from './sensitivity.ts';
export { importTargets } from './targets.ts';
export { tuningTable, type TuningRow } from './tuning-table.ts';
