// A reed or a pair of lips: a mass on a spring that opens and shuts a channel.
import { TWO_PI } from '../../dsp/math.ts';
import { placeCurve, updateDrawing } from '../../elements/contact/contact.ts';
import { aim } from '../../elements/signals/ramp.ts';
import { ValveState } from '../../kernels/generated/records.ts';
import type { Exciter, Labelled } from '../../port/part.ts';
import { loosenedOf, ValveConstants, valveConstants, valveImpedance } from './constants.ts';
import { valveCharacteristic, valveLaw } from './law.ts';
import { VALVES, type ScaledValve, type SiValve, type Valve } from './schema.ts';
import { DOUBLE_REED, higherLips, lipBlowings, reedEmbouchures, valveStarts } from './starts.ts';
import { densityIn, ROOM, soundSpeedIn } from '../../elements/air.ts';

const ABOUT: Record<Valve['type'], string> = {
  reed: 'The reed is a damped spring with Bernoulli flow (Farner et al. 2006, eqs 15 and 22). Pressures are in units of pM, which shuts it, and its opening in units of H, its opening at rest.',
  valve:
    'The reed or lips are one mass on a spring, with Bernoulli flow, and a reed can strike the lay (Bilbao 2009). Pressures are in pascals.',
  scaledValve:
    'The reed or lips are one mass on a spring, with Bernoulli flow, and a reed can strike the lay. The units are those of Bilbao (2009), eq 7.',
};

/** The unit of q. A reed in γ and ζ does not say what shuts it, so it is given a clarinet's 5 kPa. */
const PASCALS = { valve: 1, scaledValve: densityIn(ROOM) * soundSpeedIn(ROOM) ** 2, reed: 5000 };

const isLips = (spec: Valve): spec is SiValve | ScaledValve => spec.type !== 'reed' && spec.blownOpen;

const constants = new ValveConstants();

export const valve: Exciter<Valve, ValveState> = {
  title: 'Reeds and lips',
  schemas: VALVES,
  variants: [
    {
      name: 'doubleReed',
      label: 'Double reed (SI)',
      part: { type: 'valve', ...DOUBLE_REED },
      matches: (spec) => spec.type === 'valve' && !isLips(spec as Valve) && (spec as SiValve).confinement > 0,
    },
    {
      name: 'lips',
      label: 'Lips (SI)',
      part: { type: 'valve', blownOpen: true },
      matches: (spec) => spec.type === 'valve' && isLips(spec as Valve),
    },
  ],
  State: ValveState,
  about: ({ type }) => ABOUT[type],
  family: (spec) => (isLips(spec) ? 'lips' : 'reed'),
  probes(spec) {
    const name = isLips(spec) ? 'lip' : 'reed';
    const [pressure, flow, opening]: [string, string, Labelled] =
      spec.type === 'reed'
        ? ['pM', 'pM/Z', ['reed opening', 'H']]
        : spec.type === 'valve'
          ? ['Pa', 'L/s', [`${name} opening`, 'mm']]
          : ['ρc²', 'cS₀', [`${name} displacement`, 'H₀']];
    return { q: ['mouthpiece pressure', pressure], f: ['flow', flow], reed: opening };
  },
  place(spec, port) {
    port.units = spec.type === 'valve' ? 'acoustic' : 'scaled';
    port.pascals = PASCALS[spec.type];
  },
  impedance: valveImpedance,
  structure: (spec) => [isLips(spec)],
  update(state, spec, port, playing, changed) {
    const { mouthPressure, flow } = valveConstants(spec, port, playing, constants);
    const k = 1 / port.rate;
    aim(state.mouthPressure, mouthPressure);
    aim(state.flow, flow);
    aim(state.drive, k * k * constants.drive);
    aim(state.stiffness, k * k * constants.stiffness);
    state.mass = constants.mass;
    state.damping = (k * constants.resistance) / 2;
    state.sweep = constants.sweep / (2 * k);
    state.collision = k * k * constants.collision;
    state.confinement = constants.confinement;
    state.alpha = constants.alpha;
    state.trapezoidal = constants.trapezoidal;
    state.restingGap = constants.restingGap;
    state.gapUnit = constants.gapUnit;
    state.kernels.tuneValve(state.address);
    placeCurve(state.drawing.contact, mouthPressure, flow);
    return updateDrawing(state.drawing, spec.curve, changed, port.rate);
  },
  rebuild: (state) => state.kernels.tuneValve(state.address),
  law: valveLaw,
  characteristic: valveCharacteristic,
  starts: valveStarts,
  ownFrequency(spec) {
    if (!isLips(spec)) return undefined;
    // Lips feed the bore only above their own resonance, by about half its width.
    return spec.type === 'valve'
      ? spec.frequency * (1 + spec.loss / 2)
      : (spec.omega0 + spec.sigma0) / TWO_PI;
  },
  embouchures: (spec, { port }) => (spec.type === 'valve' && !spec.blownOpen ? reedEmbouchures(port) : []),
  blowings: (spec, load) => (isLips(spec) ? lipBlowings(spec, load) : []),
  higher: (spec, ratio) => (isLips(spec) ? higherLips(ratio) : undefined),
  blown(spec, { stretch, effort = 1, tension = 1 }) {
    if (spec.type === 'reed') return { ...spec, gamma: spec.gamma * effort };
    const [mouthPressure, higher] = [
      spec.mouthPressure * effort,
      spec.blownOpen ? tension / stretch : tension,
    ];
    const swept = spec.blownOpen ? 1 : tension ** -2;
    return spec.type === 'valve'
      ? { ...spec, mouthPressure, frequency: spec.frequency * higher, area: spec.area * swept }
      : {
          ...spec,
          mouthPressure,
          omega0: spec.omega0 * higher,
          sigma0: spec.sigma0 * higher,
          drive: spec.drive * higher ** 2,
          sweep: spec.sweep * swept,
        };
  },
  // Farner's pressures are counted in the one that shuts the reed.
  level: (spec, playing) => (spec.type === 'reed' ? loosenedOf(spec, playing) : 1),
  shutAt: (spec) => (spec.type === 'scaledValve' ? -1 : 0),
};
