// One valve, whichever way it is stated. With y = 0 at rest and −1 when shut, and a pressure drop Δ = p_m − q:
//
//   mass·ÿ + resistance·ẏ + stiffness·y = −drive·Δ + collision·max(0, −1 − y)^α      Bilbao (2009), eq 6a
//   Z·f = flow·max(0, 1 + y)·√|Δ|·sign(Δ) − sweep·ẏ                                  eqs 6c to 6e
import { clamp, rounded, TWO_PI } from '../../dsp/math.ts';
import { AT_REST, breathOf, LOUDEST, type Playing } from '../../elements/playing.ts';
import type { Part } from '../../patch/schema.ts';
import type { Port } from '../../port/port.ts';
import type { Reed, ScaledValve, SiValve, Valve } from './schema.ts';

/** Lips, which blow open, have `drive` and `sweep` negative. Times are in seconds, and pressures in the unit of q. */
export class ValveConstants {
  mouthPressure = 0;
  mass = 1;
  resistance = 0;
  stiffness = 1;
  drive = 1;
  flow = 0;
  sweep = 0;
  collision = 0;
  alpha = 1;
  /** Divides the opening by √(1 + confinement·opening²). */
  confinement = 0;
  /**
   * Farner et al. let the mouth pressure bend the reed at once, and their reed may have no mass, which only the
   * trapezoidal rule can step. Otherwise the scheme is Bilbao's centred one.
   */
  trapezoidal = false;
  /** The probe's value at rest, and its change for the whole opening. */
  restingGap = 0;
  gapUnit = 1;
}

/** Bilbao's collision, which a real reed gets in proportion to its own stiffness. */
const LAY = { omega1: 632, alpha: 4, omega0: 23250 };

/** Z, in the units of the probes: for SI, pascals for a litre a second. */
export const valveImpedance = (spec: Valve, port: Port): number =>
  spec.type === 'valve' ? port.acousticImpedance / 1000 : 1;

/** What the gap at rest is multiplied by, and with it the pressure that shuts it and the blowing. */
export const loosenedOf = (spec: Valve, { dynamic }: Playing): number =>
  spec.type === 'scaledValve' ? 1 : 2 ** (spec.loosening * dynamic);

/** Farner et al. (2006), eqs 15 and 22. */
function fromGammaAndZeta(into: ValveConstants, reed: Reed, { dynamic }: Playing): void {
  const omega = TWO_PI * reed.reference;
  into.mouthPressure = reed.gamma;
  into.mass = reed.mass / omega ** 2;
  into.resistance = reed.damping / omega;
  into.stiffness = into.drive = into.restingGap = into.gapUnit = into.alpha = 1;
  into.flow = reed.zeta * (1 + LOUDEST.reedOpening * dynamic);
  into.sweep = into.collision = 0;
}

/** Bilbao (2009), eq 7. */
function fromScaled(into: ValveConstants, valve: ScaledValve): void {
  into.mouthPressure = valve.mouthPressure;
  into.resistance = 2 * valve.sigma0;
  into.stiffness = valve.omega0 ** 2;
  into.drive = valve.drive;
  into.flow = valve.flow;
  into.sweep = valve.sweep;
  into.collision = valve.omega1 ** (valve.alpha + 1);
  into.alpha = valve.alpha;
  into.restingGap = 0;
  into.gapUnit = 1;
}

function fromSi(into: ValveConstants, valve: SiValve, { acousticImpedance, density }: Port): void {
  const omega0 = TWO_PI * valve.frequency;
  into.mouthPressure = valve.mouthPressure;
  into.resistance = valve.loss * omega0;
  into.stiffness = omega0 ** 2;
  into.drive = omega0 ** 2 / valve.closingPressure;
  into.flow = acousticImpedance * valve.width * valve.opening * 1e-6 * Math.sqrt(2 / density);
  into.sweep = acousticImpedance * valve.area * valve.opening * 1e-9;
  into.collision = valve.blownOpen ? 0 : LAY.omega1 ** (LAY.alpha + 1) * (omega0 / LAY.omega0) ** 2;
  into.alpha = LAY.alpha;
  into.restingGap = into.gapUnit = valve.opening * valve.embouchure;
}

/** Biting narrows the gap, and lips tighten to follow the note. A firmer lip leaves less of a reed free to sweep the air. */
function applyEmbouchure(into: ValveConstants, spec: SiValve | ScaledValve, playing: Playing): void {
  const { blownOpen } = spec;
  const loosened = loosenedOf(spec, playing);
  const embouchure = spec.embouchure * loosened;
  into.mouthPressure *= loosened;
  into.gapUnit *= loosened;
  into.restingGap *= loosened;
  const polarity = blownOpen ? -1 : 1;
  const tension = blownOpen ? playing.tension / playing.stretch : playing.tension;
  into.mass = 1;
  into.resistance *= tension;
  into.stiffness *= tension ** 2;
  into.drive *= (polarity * tension ** 2) / embouchure;
  into.flow *= embouchure;
  into.sweep *= (polarity * embouchure) / (blownOpen ? 1 : tension ** 2);
}

/**
 * Deepens by `give` the point at which the lay is as stiff as the reed. That is a length, whereas all else scales with
 * the opening, so it is what makes a beating reed brighter when it is loud. Our addition.
 */
function cushion(into: ValveConstants, give: number): void {
  if (give === 0 || into.collision === 0) return;
  const power = into.alpha - 1;
  const depth = (into.stiffness / into.collision) ** (1 / power) + give / into.gapUnit;
  into.collision = into.stiffness / depth ** power;
}

export function valveConstants(
  spec: Valve,
  port: Port,
  playing: Playing,
  into = new ValveConstants(),
): ValveConstants {
  into.confinement = spec.type === 'valve' ? spec.confinement * spec.embouchure ** 2 : 0;
  into.trapezoidal = spec.type === 'reed';
  if (spec.type === 'reed') {
    fromGammaAndZeta(into, spec, playing);
  } else {
    if (spec.type === 'valve') fromSi(into, spec, port);
    else fromScaled(into, spec);
    applyEmbouchure(into, spec, playing);
    if (spec.type === 'valve') cushion(into, spec.give);
  }
  const { dynamic } = playing;
  into.mouthPressure *=
    breathOf(playing) *
    playing.effort *
    (into.drive < 0 ? 2 ** (LOUDEST.lipPressure * dynamic) : 1 + LOUDEST.reedPressure * dynamic);
  return into;
}

/** The same reed as Farner et al. would state it, which has no swept flow or collision. Undefined for anything else. */
export function inGammaAndZeta(spec: Part, port: Port): Reed | undefined {
  if (spec.type !== 'valve' && spec.type !== 'scaledValve') return undefined;
  const { mouthPressure, stiffness, resistance, drive, flow } = valveConstants(spec as Valve, port, AT_REST);
  if (drive < 0 || (spec as Valve).curve) return undefined;
  const closing = stiffness / drive;
  const reference = clamp(rounded(port.rate / (2 * port.roundTrip), 3), 20, 2000);
  const omega = TWO_PI * reference;
  return {
    type: 'reed',
    gamma: Math.min(2, rounded(mouthPressure / closing)),
    zeta: clamp(rounded(flow / Math.sqrt(closing)), 0.01, 1),
    mass: Math.min(1, rounded(omega ** 2 / stiffness)),
    damping: Math.min(2, rounded((resistance * omega) / stiffness)),
    reference,
    loosening: 0,
  };
}
