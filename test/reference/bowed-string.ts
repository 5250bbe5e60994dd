// The bowed string of Schumacher & Woodhouse (1995) in plain loops: one contact point, hyperbolic friction and
// Cremer's bridge. Only the sampled reflection functions come from the engine.
import type { Taps } from '../../engine/elements/taps.ts';
import { instrumentOf } from '../../engine/instruments/registry.ts';
import { torsionalTaps, transverseTaps } from '../../engine/parts/string/reflections.ts';

function convolved({ delay, weights }: Taps, history: Float64Array, step: number): number {
  let total = 0;
  const count = Math.min(weights.length, step - delay + 1);
  for (let i = 0; i < count; i++) total += weights[i] * history[step - delay - i];
  return total;
}

export function referenceBowedString(patch, steps: number) {
  const { force, speed, initialRatio, transientTime, staticFriction, dynamicFriction, vMid } = patch.exciter;
  const { period, torsion } = patch.resonator;
  const port = instrumentOf(patch).parts.port(patch);
  const [bridge, nut, twistBridge, twistNut] = [transverseTaps, torsionalTaps].flatMap((tapsOf) =>
    ['bridge', 'nut'].map((end) => tapsOf(patch.resonator, port, end, period).taps()),
  );
  const { cremerShare: share, cremerTime: time } = patch.resonator;
  const [pole, fading, knee] = [Math.exp(-1 / time), Math.exp(-1 / transientTime), 1 - vMid];
  const admittance = 1 + torsion;

  const [q, stick, toBridge, toNut, twistToBridge, twistToNut] = Array.from(
    { length: 6 },
    () => new Float64Array(steps),
  );
  let tail = 0;
  let excess = initialRatio - 1;
  // +1 while the string lags the bow, −1 while it runs ahead, and 0 while it sticks. At rest it lags.
  let slipping = Math.sign(speed);
  for (let step = 0; step < steps; step++) {
    const pulse = convolved(bridge, toBridge, step);
    const fromBridge = (1 - share) * pulse + share * tail;
    tail = pole * tail + (1 - pole) * pulse;
    const fromNut = convolved(nut, toNut, step);
    const twistFromBridge = convolved(twistBridge, twistToBridge, step);
    const twistFromNut = convolved(twistNut, twistToNut, step);
    const vh = fromBridge + fromNut + twistFromBridge + twistFromNut; // (B13)

    // The slip speed s solves s + Y·F·(μ_d + (μ_s − μ_d)·knee/(knee + s)) = lag.
    const grip = admittance * force * (1 + excess);
    excess *= fading;
    const side = vh < speed ? 1 : -1;
    const lag = side * (speed - vh);
    const half = (lag - grip * dynamicFriction - knee) / 2;
    const slip = half + Math.sqrt(half * half + knee * (lag - grip * staticFriction));
    // The hysteresis rule: slip on while that is possible, and stick for as long as friction can hold.
    slipping = lag > grip * staticFriction || (slipping === side && slip > 0) ? side : 0;
    q[step] = slipping === 0 ? speed : speed - side * slip;
    stick[step] = slipping === 0 ? 1 : 0;
    const f = (q[step] - vh) / admittance; // (B1)

    toBridge[step] = fromNut + f; // (B10)
    toNut[step] = fromBridge + f;
    twistToBridge[step] = twistFromNut + torsion * f; // (B11)
    twistToNut[step] = twistFromBridge + torsion * f;
  }
  return { q, qo: toBridge, stick };
}
