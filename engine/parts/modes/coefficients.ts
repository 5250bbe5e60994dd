// A mode is stepped exactly for an f that is straight between steps. That leaves its pole where it is at any rate,
// and keeps a passive sum passive.
import { TWO_PI } from '../../dsp/math.ts';
import type { ModesState } from '../../kernels/generated/records.ts';
import { RADIANS_A_DEGREE } from './impedance.ts';
import type { Mode, Modes } from './schema.ts';

/** Friction cannot be solved on a level load line, and only modes that gain energy would slope it backwards. */
const LEAST_IMPEDANCE = 1e-6;

/**
 * With the pole w = s·k and residue c = C·k for a step k, and a = eʷ, a step adds c·((a − 1)/w)² for the last f.
 * The mode's share of the load line's slope is 2·Re c·(a − 1 − w)/w².
 */
function setMode(state: ModesState, n: number, mode: Mode, step: number): void {
  const omega = TWO_PI * mode.frequency * step;
  const wRe = -omega / (2 * mode.quality);
  const wIm = Math.sqrt(omega * omega - wRe * wRe);
  const angle = mode.phase * RADIANS_A_DEGREE;
  const cRe = -wRe * mode.height * Math.cos(angle);
  const cIm = (-wRe * (mode.height * omega * Math.sin(angle) + cRe)) / wIm;

  const size = Math.exp(wRe);
  const aIm = (state.turnIm.values[n] = size * Math.sin(wIm));
  state.turnRe.values[n] = size * Math.cos(wIm);
  // a − 1, without the cancellation that a slow mode would suffer.
  const lessOne = Math.expm1(wRe) - 2 * size * Math.sin(wIm / 2) ** 2;
  const square = omega * omega;
  const meanRe = (lessOne * wRe + aIm * wIm) / square;
  const meanIm = (aIm * wRe - lessOne * wIm) / square;
  const squaredRe = meanRe * meanRe - meanIm * meanIm;
  const squaredIm = 2 * meanRe * meanIm;
  state.gainRe.values[n] = cRe * squaredRe - cIm * squaredIm;
  state.gainIm.values[n] = cRe * squaredIm + cIm * squaredRe;
  const nowRe = ((meanRe - 1) * wRe + meanIm * wIm) / square;
  const nowIm = (meanIm * wRe - (meanRe - 1) * wIm) / square;
  state.impedance += 2 * (cRe * nowRe - cIm * nowIm);
}

/** `stretch` is the note's. The amplitudes are left as they are, so q never jumps when a mode moves. */
export function setModes(state: ModesState, spec: Modes, rate: number, stretch: number): void {
  const { modes } = spec;
  if (state.re.length === 0)
    for (const list of [state.re, state.im, state.turnRe, state.turnIm, state.gainRe, state.gainIm])
      list.clear(modes.length + (modes.length % 2));
  const step = 1 / (rate * spec.stretch * stretch);
  state.impedance = spec.resistance;
  for (let n = 0; n < modes.length; n++) setMode(state, n, modes[n], step);
  state.impedance = Math.max(state.impedance, LEAST_IMPEDANCE);
}
