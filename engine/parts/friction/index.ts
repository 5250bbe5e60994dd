// A bow: a friction curve with a vertical segment, where it sticks.
import { clamp, rounded } from '../../dsp/math.ts';
import { characteristic, type Characteristic } from '../../elements/contact/characteristic.ts';
import { fadeDue, newCurve, placeCurve, setCurve } from '../../elements/contact/contact.ts';
import { PieceList } from '../../elements/contact/pieces.ts';
import { AT_REST, LOUDEST, type Playing } from '../../elements/playing.ts';
import { nextSpeed, SI_BOW_SPEED, strokeForce, strokeSpeed } from '../../elements/stroke.ts';
import { FrictionState } from '../../kernels/generated/records.ts';
import type { Exciter, Labelled, Law, Load, Values } from '../../port/part.ts';
import type { Port } from '../../port/port.ts';
import { staticLaw } from '../../port/static-law.ts';
import { FASTEST_SLIP, limitsAreRead, placeLimits, tabulateSliding } from './hysteresis.ts';
import { writeFriction } from './laws.ts';
import { FRICTIONS, type Friction } from './schema.ts';

const HYSTERESIS =
  'Where the load line meets the friction curve three times, the hysteresis rule of McIntyre et al. (1983) chooses, and the pitch falls.';
const ABOUT: Record<Friction['type'], string> = {
  friction: `${HYSTERESIS} A string is bowed at its midpoint.`,
  bow: `${HYSTERESIS} The units are those of Schumacher & Woodhouse (1995), which make the transverse admittance 2.`,
  siBow: `${HYSTERESIS} Forces are in newtons, and speeds in metres a second.`,
};

/** A drawing of the 1983 curve reaches this many knees, where friction has fallen to 2.5 %. */
const KNEES_REACHED = 40;

/** ½Y, the velocity of an endless string for unit force. */
const impedanceOfBow = (spec: Friction, port: Port): number =>
  spec.type === 'siBow' ? 1 / (2 * port.mechanicalImpedance) : 1;

const speedOf = (spec: Friction, playing: Playing): number =>
  spec.type === 'friction'
    ? spec.p * (1 - playing.stopped) * 2 ** (LOUDEST.bowSpeed * playing.dynamic)
    : strokeSpeed(spec, playing);

/** At each point. */
const forceOf = (spec: Friction, { points }: Port, playing: Playing): number =>
  spec.type === 'friction'
    ? spec.force * playing.gate * 2 ** (LOUDEST.bowSpeed * playing.dynamic)
    : strokeForce(spec, playing) / points;

function rangesOf(spec: Friction, { position }: Port): Pick<Characteristic, 'window' | 'reach'> {
  if (spec.type === 'friction') {
    const reach = KNEES_REACHED * Math.max(spec.knee, 1);
    return { window: [-3.5, 1], reach: [-reach, reach] };
  }
  // In Helmholtz motion the string slips at 1/β times the bow's speed. The plot shows a little more.
  const usualSpeed = spec.type === 'bow' ? 1 : SI_BOW_SPEED;
  const slip = (1.3 * Math.max(Math.abs(spec.speed), usualSpeed / 5)) / position;
  const reach = Math.max(FASTEST_SLIP * usualSpeed, 4 * slip);
  return { window: spec.speed < 0 ? [-slip / 5, slip] : [-slip, slip / 5], reach: [-reach, reach] };
}

function frictionCharacteristic(spec: Friction, port: Port, playing: Playing): Characteristic {
  const shear = spec.type === 'friction' ? spec.torsion : 0;
  return characteristic(
    {
      spans: writeFriction(new PieceList(), spec).spans(),
      shift: speedOf(spec, playing),
      scale: forceOf(spec, port, playing),
      ...rangesOf(spec, port),
      shear,
      loadImpedance: impedanceOfBow(spec, port) * port.impedance + shear,
    },
    spec.curve,
  );
}

function frictionLaw(spec: Friction, port: Port): Law {
  const curve = frictionCharacteristic(spec, port, AT_REST);
  const law = staticLaw(curve, impedanceOfBow(spec, port) * port.points);
  const implicit =
    curve.shear > 0 && 'Torsion makes the friction law implicit. Set it to zero to solve this curve.';
  const wide = port.points > 1 && 'Each point of a wide bow is a nonlinearity; the method has room for one.';
  return { ...law, shear: curve.shear, obstacle: law.obstacle ?? (implicit || wide || undefined) };
}

/** A violinist's stroke in the 1995 paper's units, then heavier and lighter ones. Our choices. */
function frictionStarts(spec: Friction, { port }: Load): Values[] {
  return [1, 2, 0.5, 4, 0.25, 0.1].map((times) => {
    if (spec.type === 'friction') return { p: 1, force: 2 * times, knee: 0.5 };
    const [force, vMid, position] = [3.8 * times, 0.3, 0.15];
    if (spec.type === 'bow') return { force, speed: 1, position, vMid };
    const newtons = clamp(rounded((force * SI_BOW_SPEED) / impedanceOfBow(spec, port), 3), 0.001, 100);
    return { force: newtons, speed: SI_BOW_SPEED, position, knee: rounded((1 - vMid) * SI_BOW_SPEED) };
  });
}

export const friction: Exciter<Friction, FrictionState> = {
  title: 'Bows',
  schemas: FRICTIONS,
  State: FrictionState,
  about: ({ type }) => ABOUT[type],
  family: () => 'bow',
  probes({ type }) {
    const [speed, force] = type === 'siBow' ? ['m/s', 'N'] : [];
    const contact = { f: ['friction force', force], stick: ['sticking'] } as const;
    if (type === 'friction') return { q: ['string velocity'], ...contact };
    const limits: Record<string, Labelled> = {
      vh: ['incident velocity', speed],
      vRelease: ['release limit', speed],
      vCapture: ['capture limit', speed],
    };
    return { q: ['surface velocity', speed], ...contact, ...limits };
  },
  place(spec, port) {
    port.kind = 'string';
    port.units = spec.type === 'siBow' ? 'mechanical' : 'scaled';
    if (spec.type === 'friction') return;
    port.position = spec.position;
    port.width = spec.width;
    port.points = spec.contacts;
  },
  impedance: impedanceOfBow,
  structure: (_, { points }) => [points],
  update(state, spec, port, playing, changed) {
    const { contact } = state;
    const speed = (state.speed =
      spec.type === 'siBow' ? nextSpeed(spec, playing, state.speed, port.rate) : speedOf(spec, playing));
    const busy = playing.gate > 0 && speed !== speedOf(spec, playing);
    const force = forceOf(spec, port, playing) * impedanceOfBow(spec, port);
    placeCurve(contact, speed, force, port.points);
    if (spec.type === 'friction') {
      state.shear = spec.torsion;
    } else {
      if (playing.gate > 0 && !state.onString) state.excess = spec.initialRatio - 1;
      const steps = spec.transientTime * (spec.type === 'bow' ? port.oversampling : port.rate);
      state.excessDecay = Math.exp(-1 / steps);
    }
    state.onString = playing.gate > 0;

    const fade = fadeDue(contact, changed, spec.curve !== undefined, port.rate);
    if (fade > 0) {
      setCurve(
        contact,
        spec.curve ? newCurve.clear().drawn(spec.curve) : writeFriction(newCurve.clear(), spec),
        fade,
      );
      tabulateSliding(state);
    }
    if (!limitsAreRead(state)) return busy || contact.outdated;
    placeLimits(state, speed, force * (1 + state.excess) * port.impedance);
    // The limits follow the force transient.
    return busy || contact.outdated || state.excess !== 0;
  },
  rebuild: tabulateSliding,
  law: frictionLaw,
  characteristic: frictionCharacteristic,
  starts: frictionStarts,
  grip: (spec) => ({
    speed: speedOf(spec, AT_REST),
    acceleration: spec.type === 'siBow' ? spec.acceleration : 0,
    sticking: spec.type === 'friction' ? 1 : spec.staticFriction,
    fall: spec.curve ? undefined : spec.type === 'friction' ? 1 : spec.staticFriction - spec.dynamicFriction,
  }),
};
