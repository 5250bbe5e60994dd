// How hard must a clarinet be blown before it speaks, as the bore loses more?
// The threshold comes from linear analysis, and simulations on either side of it put it to the test.
// Run it with: node examples/threshold-study.js > thresholds.csv
import { findThresholds, presetPatch, simulate, withParameters } from 'oscillarium';

const clarinet = withParameters(presetPatch('clarinet'), { 'player.noise': 0 });

/** The peak-to-peak mouthpiece pressure after blowing for four seconds. */
function swing(patch, gamma) {
  const { q } = simulate(withParameters(patch, { 'exciter.gamma': gamma }), 4096, 4 * patch.rate);
  return Math.max(...q) - Math.min(...q);
}

console.log('reflection,threshold,frequency,swing below,swing above');
for (const area of [-0.98, -0.96, -0.94, -0.92]) {
  const patch = withParameters(clarinet, { 'resonator.area': area });
  const [{ value, frequency }] = findThresholds(patch, 'exciter.gamma', 0.2, 0.9);
  const row = [area, value, frequency, swing(patch, 0.95 * value), swing(patch, 1.05 * value)];
  console.log(row.map((cell) => Number(cell.toPrecision(4))).join());
}
