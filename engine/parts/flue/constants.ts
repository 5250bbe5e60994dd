// The jet-drive model of Auvray, Ernoult, Fabre & Lagrée (2014), as OpenWInD has it. With v the air's velocity in the
// window and U that of the jet:
//
//   η = (h/U)·e^(αW)·v(t − W/γU)      Δp = (ρδ/W)·d/dt[bU·tanh((η − y₀)/b)] − ρv|v|/(2·0.6²)
//
// Δp drives the window and the bore in series. Here q is Zc times the flow, so that q and f are both in pascals.
import { Complex, ONE } from '../../dsp/complex.ts';
import { TWO_PI } from '../../dsp/math.ts';
import { breathOf, LOUDEST, type Playing } from '../../elements/playing.ts';
import type { Port } from '../../port/port.ts';
import type { Flue } from './schema.ts';

/** b/h, and the contraction of the flow that leaves the window. */
const [HALF_WIDTH, CONTRACTION] = [0.4, 0.6];
/** A jet amplifies no further than this many nepers, since a long one rolls up into vortices. Our choice. */
const MOST_GROWTH = 4;
/** In m/s. A slower jet drives next to nothing, and its delay would be endless. */
export const SLOWEST = 1;
/** Of a recorder's ramp, in radians. */
const EDGE_ANGLE = (15 * Math.PI) / 180;

/**
 * Our addition. The jet follows the mean of v over a short stretch about its delay, less that over twice the delay.
 * That passes a band of wavelengths with no change of phase, and is scaled to leave the resonance's own gain as it was.
 */
const SPREAD = 0.8;
const sinc = (x: number): number => (x === 0 ? 1 : Math.sin(x) / x);

/** For the phase by which the delay turns a wave. */
export const bandOf = ({ spread, lowCut }: FlueConstants, phase: number): number =>
  sinc((spread * phase) / 2) - lowCut * sinc(phase);

export class FlueConstants {
  speed = 0;
  /** In seconds. */
  delay = 0;
  spread = 0;
  lowCut = 0;
  /** η/b for unit q, and y₀/b. */
  sensitivity = 0;
  offset = 0;
  /** What multiplies the rate of change of the tanh, and q|q|. */
  drive = 0;
  loss = 0;
  /** v for unit q, and b in millimetres. */
  velocity = 0;
  halfWidth = 0;
  /** The window is a mass beside a resistance: in seconds times Zc, and in 1/Zc. */
  mass = 0;
  conductance = 0;
}

/** In kg/m⁴. */
function inertanceOf(spec: Flue, { density, soundSpeed, acousticImpedance }: Port): number {
  const length = spec.windowLength / 1000;
  const width = spec.windowWidth / 1000;
  const wall = spec.windowHeight / 1000;
  const area = length * width;
  if (spec.mouth === 'whistleOrFlute')
    return (density * (4.3 + (2.87 * wall) / Math.sqrt(area))) / (TWO_PI * Math.sqrt(area));
  const radius = Math.sqrt(area / Math.PI);
  const d = (2 * area * acousticImpedance) / (density * soundSpeed);
  const slope = Math.tan(EDGE_ANGLE);
  const inner =
    ((2 * length) / Math.PI) *
    (Math.log((1 + (d * d) / 4) / (2 * d)) + (2 / d) * (1 - (d * d) / 4) * Math.atan(d / 2));
  const ramp =
    length *
    (slope * Math.log(1 + wall / (length * slope)) + 0.85 * 32 ** -EDGE_ANGLE * Math.sqrt(wall / width));
  return (density * (Math.max(0, inner) + ramp + 0.695 * radius)) / area;
}

export function flueConstants(
  spec: Flue,
  port: Port,
  playing: Playing,
  into = new FlueConstants(),
): FlueConstants {
  const { density, soundSpeed, acousticImpedance } = port;
  const length = spec.windowLength / 1000;
  const height = spec.flueHeight / 1000;
  // A shorter pipe needs a faster jet, in proportion.
  const pressure =
    (spec.mouthPressure * playing.effort * breathOf(playing) * 2 ** (LOUDEST.jetPressure * playing.dynamic)) /
    playing.stretch ** 2;
  const speed = (into.speed = Math.sqrt((2 * pressure) / density));
  const moving = Math.max(speed, SLOWEST);
  const inertance = inertanceOf(spec, port);
  into.delay = length / (spec.convection * moving);
  into.velocity = 1000 / (acousticImpedance * length * spec.windowWidth);
  into.halfWidth = HALF_WIDTH * spec.flueHeight;
  into.spread = spec.selective ? SPREAD : 0;
  into.lowCut = Number(spec.selective);
  into.sensitivity =
    (Math.exp(Math.min(MOST_GROWTH, (spec.growth * length) / height)) * into.velocity) /
    (HALF_WIDTH * moving * bandOf(into, Math.PI / 2));
  into.offset = spec.offset / into.halfWidth;
  into.drive =
    (density * (4 / Math.PI) * Math.sqrt(2 * height * length) * HALF_WIDTH * height * speed) / length;
  into.loss = (density * into.velocity ** 2) / (2 * CONTRACTION ** 2);
  into.mass = inertance / acousticImpedance;
  // It radiates into half of space, with a resistance of ρω²/2πc.
  into.conductance = (density * acousticImpedance) / (TWO_PI * soundSpeed * inertance ** 2);
  return into;
}

/** Over Zc. */
export function windowImpedance({ mass, conductance }: FlueConstants, hz: number): Complex {
  const reactance = new Complex(0, TWO_PI * hz * mass);
  return reactance.over(ONE.plus(reactance.scaled(conductance)));
}
