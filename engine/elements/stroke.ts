// A bow's stroke, whatever its law of friction.
import { number } from '../patch/parameter.ts';
import { LOUDEST, type Playing } from './playing.ts';
import { TICK } from './signals/ramp.ts';

/** A gentle stroke, in m/s. Our choice. */
export const SI_BOW_SPEED = 0.2;
/** The bow is pressed fully by this share of the attack, so that it grips before it has gathered speed. Our choice. */
const PRESSED_BY = 0.1;

/** Defined once, so that they carry over from one bow to another. */
export const STROKE = {
  force: number({
    label: 'Bow force',
    symbol: 'fb',
    unit: 'N',
    min: 0.001,
    max: 100,
    slider: [0.02, 4],
    log: true,
    default: 0.3,
    played: true,
    help: 'The force that presses the bow on the string.',
  }),
  speed: number({
    label: 'Bow speed',
    symbol: 'vb',
    unit: 'm/s',
    min: -3,
    max: 3,
    slider: [-0.6, 0.6],
    default: SI_BOW_SPEED,
    played: true,
    help: 'Negative for a bow going the other way.',
  }),
  position: number({
    label: 'Bow position',
    symbol: 'β',
    min: 0.02,
    max: 0.5,
    log: true,
    default: 15 / 139,
    played: true,
    port: { extended: true },
    help: 'Distance from the bridge, as a fraction of the string.',
  }),
  acceleration: number({
    label: 'Bow acceleration',
    symbol: 'a',
    unit: 'm/s²',
    min: 0,
    max: 50,
    slider: [0, 6],
    default: 0,
    help: 'From rest, with the bow already pressed, until it has its speed. At 0 the attack time sets the start instead.',
  }),
  contacts: number({
    label: 'Contact points',
    min: 1,
    max: 8,
    integer: true,
    default: 1,
    port: { extended: true },
    help: 'With two or more, the bow has a width and parts of it can slip while others stick.',
  }),
};

interface Stroke {
  force: number;
  speed: number;
  acceleration?: number;
}

/** The speed that it is to have. */
export const strokeSpeed = ({ speed, acceleration }: Stroke, { onset, stopped, dynamic }: Playing): number =>
  speed * (acceleration ? 1 : onset) * (1 - stopped) * 2 ** (LOUDEST.bowSpeed * dynamic);

/** The speed a tick after it was `last`. Only its gathering is limited. */
export function nextSpeed(stroke: Stroke, playing: Playing, last: number, rate: number): number {
  const goal = strokeSpeed(stroke, playing);
  if (!stroke.acceleration) return goal;
  const most = (goal * last > 0 ? Math.abs(last) : 0) + (stroke.acceleration * TICK) / rate;
  return playing.gate === 0 ? 0 : Math.sign(goal) * Math.min(Math.abs(goal), most);
}

/** A stroke starts with the bow pressed on the string and gathering speed, and ends with it lifting. */
export function strokeForce(
  { force, acceleration }: Stroke,
  { gate, onset, dynamic, effort }: Playing,
): number {
  const pressing =
    onset > 0 ? Math.min(1, gate / onset) * (acceleration ? 1 : Math.min(1, onset / PRESSED_BY)) : 0;
  return force * effort * pressing * 2 ** (LOUDEST.bowForce * dynamic);
}

export const strokePosition = (
  { position, approach }: { position: number; approach: number },
  { dynamic }: Playing,
): number => Math.min(0.5, position / 2 ** (approach * dynamic));
