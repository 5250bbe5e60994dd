import type { BodyMode, RealString } from './schema.ts';

const LENGTH = 325;

/**
 * [label, Hz, g/m, B]. The masses are those of Percival (2013) and B is from Desvages (2018), both at second hand.
 * The length and the damping are ours, and the tension is what tunes each.
 */
export const VIOLIN_STRINGS: RealString[] = (
  [
    ['G', 196, 2.8, 1.6e-5],
    ['D', 293.66, 1.6, 1.4e-5],
    ['A', 440, 0.72, 1.3e-5],
    ['E', 659.26, 0.41, 4.7e-5],
  ] as const
).map(([label, hz, mass, stiffness]) => ({
  label,
  length: LENGTH,
  tension: Math.round((mass * (2 * LENGTH * hz) ** 2) / 1e7) / 100,
  mass,
  stiffness,
  quality: 2000,
}));

/**
 * [Hz, Q, s/kg], fitted by `--body` to the bridge admittance of the Klimke violin in the CNSM dataset of
 * Pauget Ballesteros et al. (2026), which is reported to be under CC BY 4.0.
 */
// prettier-ignore
export const VIOLIN_BODY: BodyMode[] = [
  [67.249, 4.23, 0.042], [112.6, 12.7, 0.0134], [270.69, 24.1, 0.025], [280.78, 28.2, 0.0038],
  [366.51, 20.2, 0.0302], [383.26, 16.5, 0.00932], [442.99, 24.2, 0.133], [543.84, 18.6, 0.135],
  [593.09, 22.7, 0.00647], [683.9, 34.3, 0.00334], [789.84, 20.8, 0.0318], [933.34, 27.2, 0.0962],
  [1050.8, 39.2, 0.168], [1111, 45.7, 0.0183], [1397.3, 8.08, 0.0493], [1524.7, 68.4, 0.0373],
  [1639.9, 65.3, 0.0438], [1700.7, 58.7, 0.0266], [1924.2, 19.8, 0.1], [2047.6, 45.9, 0.0262],
  [2180.1, 46.7, 0.205], [2243.4, 66.3, 0.0836], [2459.6, 38.1, 0.0775], [2529.4, 25.5, 0.132],
  [2742.2, 29.7, 0.159], [2886.3, 23.4, 0.119], [3117.6, 38, 0.0267], [3163.7, 79.2, 0.0702],
  [3303.4, 80, 0.0911], [3364.4, 50, 0.0399], [3435.3, 64.4, 0.0685], [3640.3, 26.5, 0.098],
  [4028.6, 8.9, 0.0669], [4916.7, 8.74, 0.0476], [6730.2, 2.7, 0.0234],
].map(([frequency, quality, height]) => ({ frequency, quality, height }));
