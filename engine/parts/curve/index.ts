// A flow that depends only on the pressure now: the static reeds of the papers, or any curve that is drawn.
import { rounded } from '../../dsp/math.ts';
import { characteristic, type Characteristic } from '../../elements/contact/characteristic.ts';
import { fadeDue, newCurve, placeCurve, setCurve } from '../../elements/contact/contact.ts';
import { FAR, PieceList } from '../../elements/contact/pieces.ts';
import { AT_REST, breathOf, LOUDEST, type Playing } from '../../elements/playing.ts';
import { CurveState } from '../../kernels/generated/records.ts';
import type { Exciter } from '../../port/part.ts';
import type { Port } from '../../port/port.ts';
import { staticLaw } from '../../port/static-law.ts';
import { CURVES, type Curve } from './schema.ts';

const ABOUT: Record<Curve['type'], string> = {
  parabola: 'The flow is the parabola of McIntyre et al. (1983), eq 20, which has no stable soft tone.',
  cubic:
    'The flow is the cubic of McIntyre et al. (1983), eq 24, whose asymmetry lets the tone be played softly.',
  cubicReed:
    'The flow is the cubic expansion of the Bernoulli law (Farner et al. 2006, eq 25), which holds near the threshold only.',
};

/** Eq 25 of Farner et al. divides by γ. */
const LEAST_GAMMA = 1e-3;

/** C(u), where u = q − shift. */
export function writeFormula(into: PieceList, spec: Curve): PieceList {
  if (spec.type === 'cubicReed') {
    const gamma = Math.max(spec.gamma, LEAST_GAMMA);
    const root = Math.sqrt(gamma);
    const c2 = -(3 * gamma + 1) / (8 * gamma * root);
    const c3 = -(gamma + 1) / (16 * gamma * gamma * root);
    return into.polynomial(-FAR, FAR, -gamma, (1 - gamma) * root, (3 * gamma - 1) / (2 * root), c2, c3); // (25)
  }
  const span = spec.p - spec.qc;
  into.constant(-FAR, -span, 0);
  return spec.type === 'parabola'
    ? into.polynomial(-span, FAR, 0, 0, -span, -1) // (20)
    : into.polynomial(-span, FAR, 0, 0, -2 * span * span, -3 * span, -1); // (24)
}

const shiftOf = (spec: Curve): number => (spec.type === 'cubicReed' ? spec.gamma : spec.p);

/** A curve has no breath of its own, so stopping simply takes it away. */
const scaleOf = (spec: Curve, playing: Playing): number =>
  breathOf(playing) *
  (spec.type === 'cubicReed' ? spec.zeta : spec.k * 2 ** (LOUDEST.curveStrength * playing.dynamic));

const closingDropOf = (spec: Curve): number => (spec.type === 'cubicReed' ? 1 : spec.p - spec.qc);

function curveCharacteristic(spec: Curve, port: Port, playing: Playing): Characteristic {
  const span = Math.max(Math.abs(closingDropOf(spec)), 0.1);
  return characteristic(
    {
      spans: writeFormula(new PieceList(), spec).spans(),
      shift: shiftOf(spec),
      scale: scaleOf(spec, playing),
      window: spec.type === 'cubicReed' ? [-1.2, 0.3] : [-1.35 * span, 0.1 * span],
      reach: [-2 * span, span],
      loadImpedance: port.impedance,
    },
    spec.curve,
  );
}

export const curve: Exciter<Curve, CurveState> = {
  title: 'Reeds without mass',
  schemas: CURVES,
  State: CurveState,
  about: ({ type }) => ABOUT[type],
  family: () => 'reed',
  probes({ type }) {
    const unit = type === 'cubicReed' ? 'pM' : '';
    return { q: ['mouthpiece pressure', unit], f: ['flow', unit && 'pM/Z'], reed: ['reed opening', 'H'] };
  },
  place() {},
  impedance: () => 1,
  update(state, spec, port, playing, changed) {
    const { contact } = state;
    placeCurve(contact, shiftOf(spec), scaleOf(spec, playing));
    state.closingDrop = Math.max(closingDropOf(spec), 1e-9);
    const fade = fadeDue(contact, changed, spec.curve !== undefined, port.rate);
    if (fade > 0)
      setCurve(
        contact,
        spec.curve ? newCurve.clear().drawn(spec.curve) : writeFormula(newCurve.clear(), spec),
        fade,
      );
    return contact.outdated;
  },
  law: (spec, port) => staticLaw(curveCharacteristic(spec, port, AT_REST), 1),
  characteristic: curveCharacteristic,
  // The papers' values, then a stronger curve for weaker resonances.
  starts: (spec) =>
    spec.type === 'cubicReed'
      ? [0.35, 0.6, 0.9].map((zeta) => ({ gamma: 0.45, zeta }))
      : [1, 2, 3].map((times) => ({
          p: 3,
          qc: -2,
          k: rounded(times * (spec.type === 'cubic' ? 0.02 : 0.2)),
        })),
  shutAt: () => 0,
};
