// The transfer matrices of sections of tube. They are worked out many thousand times for one plot, so their complex
// numbers are plain pairs, and nothing is allocated.
import { Complex } from '../../dsp/complex.ts';
import { HEAT_RATIO, PRANDTL, type Air } from '../../elements/air.ts';
import type { Section } from './sections.ts';

export interface Medium {
  air: Air;
  omega: number;
  lossy: boolean;
}

/** [a b; c d], each as its real and imaginary part. It gives the pressure and flow at the near end from those at the far. */
export type Matrix = Float64Array;

export const newMatrix = (): Matrix => new Float64Array(8);

export const entriesOf = (m: Matrix): Complex[] => [0, 2, 4, 6].map((i) => new Complex(m[i], m[i + 1]));

export function setEntries(m: Matrix, ...entries: Complex[]): Matrix {
  for (let i = 0; i < 4; i++) {
    m[2 * i] = entries[i].re;
    m[2 * i + 1] = entries[i].im;
  }
  return m;
}

/** A pressure and a flow at `from` become those at the near end, at `to`. */
export function carry(m: Matrix, states: Float64Array, from: number, to: number): void {
  const pr = states[from];
  const pi = states[from + 1];
  const ur = states[from + 2];
  const ui = states[from + 3];
  states[to] = m[0] * pr - m[1] * pi + m[2] * ur - m[3] * ui;
  states[to + 1] = m[0] * pi + m[1] * pr + m[2] * ui + m[3] * ur;
  states[to + 2] = m[4] * pr - m[5] * pi + m[6] * ur - m[7] * ui;
  states[to + 3] = m[4] * pi + m[5] * pr + m[6] * ui + m[7] * ur;
}

/** m becomes m·n. */
function append(m: Matrix, n: Matrix): void {
  for (let row = 0; row < 8; row += 4) {
    const ar = m[row];
    const ai = m[row + 1];
    const br = m[row + 2];
    const bi = m[row + 3];
    m[row] = ar * n[0] - ai * n[1] + br * n[4] - bi * n[5];
    m[row + 1] = ar * n[1] + ai * n[0] + br * n[5] + bi * n[4];
    m[row + 2] = ar * n[2] - ai * n[3] + br * n[6] - bi * n[7];
    m[row + 3] = ar * n[3] + ai * n[2] + br * n[7] + bi * n[6];
  }
}

const layer = new Float64Array(2);

/** 2·I₁(s)/(s·I₀(s)) for s = size·√j: the share of a section that its boundary layer holds back (Zwikker and Kosten). */
function findBoundaryLayer(size: number): void {
  const t = Math.SQRT1_2 / size;
  if (size > 10) {
    // 2/s − 1/s² − 1/4s³ − 1/4s⁴
    layer[0] = t * (2 + t * t * (0.5 + t));
    layer[1] = t * (-2 + t * (2 + 0.5 * t));
    return;
  }
  let [re, im] = [0, 0];
  for (let order = 8 + Math.ceil(size); order > 0; order--) {
    re += 2 * order * t;
    im -= 2 * order * t;
    const scale = 1 / (re * re + im * im);
    re *= scale;
    im *= -scale;
  }
  layer[0] = 2 * t * (re + im);
  layer[1] = 2 * t * (im - re);
}

const TERMS = 6;
/** The series of cosh θ and of sinh θ/θ, in θ². */
const [COSH, SINH] = [0, 1].map((odd) => {
  let factorial = 1;
  return Float64Array.from(
    { length: TERMS + 1 },
    (_, n) => 1 / (factorial *= Math.max(1, (2 * n + odd) * (2 * n + odd - 1))),
  );
});

/** exp[κzy z; y −κzy], where z and y are the section's whole series impedance and shunt admittance. */
function setSection(m: Matrix, { air, omega, lossy }: Medium, section: Section): void {
  let zr = 0;
  let zi = omega * air.density * section.mass;
  let yr = 0;
  let yi = (omega * section.volume) / (air.density * air.soundSpeed * air.soundSpeed);
  if (lossy) {
    const perRadius = Math.sqrt(omega / air.viscosity);
    findBoundaryLayer(section.viscousRadius * perRadius);
    const scale = zi / ((1 - layer[0]) ** 2 + layer[1] ** 2);
    zr = -scale * layer[1];
    zi = scale * (1 - layer[0]);
    findBoundaryLayer(section.thermalRadius * perRadius * Math.sqrt(PRANDTL));
    yr = -yi * (HEAT_RATIO - 1) * layer[1];
    yi *= 1 + (HEAT_RATIO - 1) * layer[0];
  }
  const pr = zr * yr - zi * yi;
  const pi = zr * yi + zi * yr;
  const kr = section.skew * pr;
  const ki = section.skew * pi;
  // θ², halved until the series is short, and then doubled back.
  let wr = pr + kr * kr - ki * ki;
  let wi = pi + 2 * kr * ki;
  let halvings = 0;
  for (; Math.abs(wr) + Math.abs(wi) > 0.7 && halvings < 60; halvings++) {
    wr /= 4;
    wi /= 4;
  }
  let cr = COSH[TERMS];
  let ci = 0;
  let sr = SINH[TERMS];
  let si = 0;
  for (let n = TERMS - 1; n >= 0; n--) {
    const c = COSH[n] + cr * wr - ci * wi;
    const s = SINH[n] + sr * wr - si * wi;
    ci = cr * wi + ci * wr;
    si = sr * wi + si * wr;
    cr = c;
    sr = s;
  }
  for (; halvings > 0; halvings--) {
    const s = sr * cr - si * ci;
    const c = 2 * (cr * cr - ci * ci) - 1;
    si = sr * ci + si * cr;
    ci = 4 * cr * ci;
    sr = s;
    cr = c;
  }
  const tr = sr * kr - si * ki;
  const ti = sr * ki + si * kr;
  m[0] = cr + tr;
  m[1] = ci + ti;
  m[2] = sr * zr - si * zi;
  m[3] = sr * zi + si * zr;
  m[4] = sr * yr - si * yi;
  m[5] = sr * yi + si * yr;
  m[6] = cr - tr;
  m[7] = ci - ti;
}

const next = newMatrix();

/** Of these sections in a row, of which there is at least one. */
export function setTube(m: Matrix, medium: Medium, sections: readonly Section[]): Matrix {
  setSection(m, medium, sections[0]);
  for (let i = 1; i < sections.length; i++) {
    setSection(next, medium, sections[i]);
    append(m, next);
  }
  return m;
}
