// A bow whose rosin softens as it warms: the law of van Walstijn, Chatziioannou, Lampis & Matusiak (2026), without its
// bristles. With τ the rise in temperature, v the slip speed and N the bow force:
//
//   μ = μs·(1 + y(τ/τg)²)/(1 + (τ/τg)²)        a·dτ/dt + (b·√(|v|w/N) + c)·τ = |fv|/N
//
// The bristles keep v from being zero while the string sticks, and so keep the contact cooling. Without that it stays
// molten under a heavy bow, which then never crunches. So in the cooling alone, v includes the rosin's elastic shear.
import { bisect, clamp, rounded } from '../../dsp/math.ts';
import { characteristic, type Characteristic } from '../../elements/contact/characteristic.ts';
import { FAR } from '../../elements/contact/pieces.ts';
import { AT_REST, type Playing } from '../../elements/playing.ts';
import { aim } from '../../elements/signals/ramp.ts';
import { nextSpeed, SI_BOW_SPEED, strokeForce, strokePosition, strokeSpeed } from '../../elements/stroke.ts';
import { ThermalState } from '../../kernels/generated/records.ts';
import type { Exciter } from '../../port/part.ts';
import type { Port } from '../../port/port.ts';
import { staticLaw } from '../../port/static-law.ts';
import { thermalSchema, type ThermalBow } from './schema.ts';

/** In newtons. The cooling of a lighter bow would be endless. */
const LIGHTEST = 1e-4;

/** ½Y, the velocity of an endless string for a newton. */
const impedanceOf = (_: ThermalBow, { mechanicalImpedance }: Port): number => 1 / (2 * mechanicalImpedance);

const convectionOf = ({ convection, hairWidth }: ThermalBow, force: number): number =>
  convection * Math.sqrt(hairWidth / 1000 / Math.max(force, LIGHTEST));

/** The coefficient of friction once the temperature has settled. */
function steadyFriction(spec: ThermalBow, force: number, slip: number): number {
  const frictionAt = (rise: number): number =>
    (spec.coldFriction * (1 + spec.hotShare * (rise / spec.softening) ** 2)) /
    (1 + (rise / spec.softening) ** 2);
  const perFriction = slip / (convectionOf(spec, force) * Math.sqrt(slip) + spec.conduction / 1000);
  return frictionAt(
    bisect((rise) => rise < perFriction * frictionAt(rise), 0, perFriction * spec.coldFriction, 30),
  );
}

function steadyCurve(spec: ThermalBow, port: Port, playing: Playing): Characteristic {
  const force = strokeForce(spec, playing);
  const at = (u: number): number => steadyFriction(spec, force, Math.abs(u));
  const spans = [
    { from: -FAR, to: 0, at },
    { from: 0, to: FAR, at: (u: number): number => -at(u) },
  ];
  // In Helmholtz motion the string slips at 1/β times the bow's speed. The plot shows a little more.
  const slip = (1.3 * Math.max(Math.abs(spec.speed), SI_BOW_SPEED / 5)) / port.position;
  const window: Characteristic['window'] = spec.speed < 0 ? [-slip / 5, slip] : [-slip, slip / 5];
  const loadImpedance = impedanceOf(spec, port) * port.impedance;
  return characteristic(
    {
      spans,
      shift: strokeSpeed(spec, playing),
      scale: force / port.points,
      window,
      reach: window,
      loadImpedance,
      steadyOnly: true,
    },
    undefined,
  );
}

export const thermal: Exciter<ThermalBow, ThermalState> = {
  title: 'Bows',
  schemas: [thermalSchema],
  State: ThermalState,
  about: () =>
    'Slipping heats the rosin, which softens, so the force traces a loop against the speed rather than a curve (van Walstijn et al. 2026).',
  family: () => 'bow',
  probes: () => ({
    q: ['surface velocity', 'm/s'],
    f: ['friction force', 'N'],
    temperature: ['rise in the contact’s temperature', 'K'],
    stick: ['sticking'],
    slipSpeed: ['slip speed', 'm/s'],
  }),
  place(spec, port, playing) {
    port.kind = 'string';
    port.units = 'mechanical';
    port.position = strokePosition(spec, playing);
    port.points = spec.contacts;
    port.width = 0;
    port.widthMm = spec.hairWidth;
  },
  impedance: impedanceOf,
  structure: (_, { points }) => [points],
  update(state, spec, port, playing) {
    const { points, rate } = port;
    const force = strokeForce(spec, playing);
    const speed = nextSpeed(spec, playing, state.speed.target || 0, rate);
    const spring = (1000 * spec.hairStiffness) / rate;
    state.points.resize(points);
    aim(state.speed, speed);
    aim(state.grip, (spec.coldFriction * force * impedanceOf(spec, port)) / points);
    state.cold = spec.coldFriction;
    state.hotShare = spec.hotShare;
    state.softness = 1 / spec.softening ** 2;
    state.capacity = 1e-6 * spec.capacity * rate;
    state.convection = convectionOf(spec, force);
    state.conduction = spec.conduction / 1000;
    state.creep = (spec.shear * 1e-6 * rate * points) / impedanceOf(spec, port);
    state.give = points / (impedanceOf(spec, port) * (spec.hairDamping + spring));
    state.uptake = spring / (spec.hairDamping + spring);
    return playing.gate > 0 && speed !== strokeSpeed(spec, playing);
  },
  law: (spec, port) => staticLaw(steadyCurve(spec, port, AT_REST), impedanceOf(spec, port) * port.points),
  characteristic: steadyCurve,
  starts: (spec, { port }) =>
    [1, 2, 0.5, 4, 0.25, 0.1].map((times) => ({
      force: clamp(rounded((3.2 * times * SI_BOW_SPEED) / impedanceOf(spec, port), 3), 0.001, 100),
      speed: SI_BOW_SPEED,
      position: 0.13,
    })),
  blown: (spec, { effort = 1 }) => ({ ...spec, force: spec.force * effort }),
  grip: ({ speed, acceleration, coldFriction, hotShare }) => ({
    speed,
    acceleration,
    sticking: coldFriction,
    fall: coldFriction * (1 - hotShare),
  }),
};
