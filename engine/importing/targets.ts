// The resonances that a player should try for on each fingering of a bore.
import { cents } from '../dsp/math.ts';
import { asPlayed } from '../editing/as-played.ts';
import { findResonances, playableHeight, type Resonance } from '../elements/resonances.ts';
import { instrumentOf } from '../instruments/registry.ts';
import { targetOf } from '../instruments/repertoire.ts';
import { hasBore, lengthOf, startOf, withFingering } from '../parts/bore/geometry.ts';
import { sameData } from '../patch/paths.ts';
import type { Patch } from '../patch/schema.ts';
import type { Family } from '../port/part.ts';

export interface Target {
  fingering: number;
  label?: string;
  resonance: number;
  /** What the chart says that it should sound, in Hz. */
  pitch?: number;
  /** It is this fingering's own register, and not one more that it could give. */
  main: boolean;
  /** It is that of the holes as they now stand. */
  present: boolean;
}

/** A label further than this from every resonance does not name the note that sounds. */
const NAMED_CENTS = 350;
/** How many registers of a fingering are learnt where the chart does not name its note. */
const REGISTERS: Record<Family, number> = { reed: 1, bow: 1, jet: 2, lips: 7 };
/** Resonances are looked for up to this many times the lowest, on this many points to each of those. */
const SEARCH = { span: 20, points: 24 };
const HIGHEST_HZ = 5000;
/** The cents by which a register hole moves the first resonance at least, and the second at most. Our choices. */
const VENT = { first: 80, second: 70 };

function resonancesOf(patch: Patch, reach = 0): Resonance[] {
  const instrument = instrumentOf(patch);
  const [lowest, heard] = [instrument.lowest?.(patch) ?? 0, instrument.heard?.(patch)];
  const top = Math.max(1.4 * reach, Math.min(HIGHEST_HZ, SEARCH.span * lowest));
  return heard
    ? findResonances(heard, lowest / 4, top, Math.min(2000, Math.ceil((SEARCH.points * top) / lowest)), 16)
    : [];
}

function playable(resonances: readonly Resonance[]): Resonance[] {
  const tallest = Math.max(...resonances.map(({ height }) => height));
  return resonances.filter(({ height }) => height >= playableHeight(tallest));
}

/** A cup with a throat behind it. Lips on a bore without one, such as a didgeridoo, play its first resonance. */
function hasMouthpiece(patch: Patch): boolean {
  if (!hasBore(patch)) return true;
  const { profile } = patch.resonator;
  return profile.some(
    ([x, radius]) =>
      x < startOf(patch.resonator) + 0.1 * lengthOf(patch.resonator) && radius < 0.6 * profile[0][1],
  );
}

/** With every hole closed. Undefined where that resonance is no note, as on a trumpet. */
export function lowestResonance(patch: Patch): number | undefined {
  if (!hasBore(patch) || patch.resonator.holes.length === 0) return undefined;
  const holes = patch.resonator.holes.map((hole) => ({ ...hole, opening: 0 }));
  const closed = { ...patch.resonator, holes };
  return playable(resonancesOf({ ...patch, resonator: closed })).at(0)?.frequency;
}

/** A register hole lies at a node of the resonance that it is for, so it moves the first resonance and not that one. */
function vented(fingered: Patch, resonances: readonly Resonance[]): Resonance | undefined {
  if (!hasBore(fingered)) return undefined;
  const { holes } = fingered.resonator;
  const [top] = holes.filter(({ opening }) => opening > 0).sort((a, b) => a.position - b.position);
  if (!top) return undefined;
  const resonator = {
    ...fingered.resonator,
    holes: holes.map((hole) => (hole === top ? { ...hole, opening: 0 } : hole)),
  };
  const shifts = resonancesOf({ ...fingered, resonator }).map(({ frequency }, i) =>
    Math.abs(cents(resonances[i]?.frequency ?? Infinity, frequency)),
  );
  return shifts[0] > VENT.first && shifts[1] < Math.min(VENT.second, shifts[0] / 3)
    ? resonances[1]
    : undefined;
}

/** The main register of every fingering comes before any other. */
export function targetsOf(patch: Patch): Target[] {
  const instrument = instrumentOf(patch);
  const family = instrument.parts?.exciter.family(patch.exciter) ?? 'reed';
  const chart = instrument.fingerings?.(patch) ?? [];
  const lips =
    family === 'lips' && hasMouthpiece(patch)
      ? instrument.parts?.exciter.ownFrequency?.(patch.exciter)
      : undefined;
  const nearest = (resonances: readonly Resonance[], hz: number): Resonance | undefined =>
    resonances.toSorted((a, b) => Math.abs(cents(a.frequency, hz)) - Math.abs(cents(b.frequency, hz))).at(0);

  const targets = (chart.length > 0 ? [...chart.keys()] : [-1]).flatMap((fingering): Target[] => {
    const label = chart[fingering]?.label as string | undefined;
    const pitch = chart[fingering] && targetOf(patch, chart[fingering]);
    const fingered = asPlayed(patch, { stretch: 1, fingering });
    const resonances = resonancesOf(fingered, pitch);
    const present = !hasBore(patch) || sameData(withFingering(patch.resonator, fingering), patch.resonator);
    const named = pitch && nearest(resonances, pitch);
    if (named && Math.abs(cents(named.frequency, pitch)) < NAMED_CENTS)
      return [{ fingering, label, resonance: named.frequency, pitch, main: true, present }];
    const upper = family === 'reed' ? vented(fingered, resonances) : undefined;
    if (upper) return [{ fingering, label, resonance: upper.frequency, main: true, present }];
    // Behind a mouthpiece, the first resonance lies far below the series of the others.
    const registers = playable(lips ? resonances.slice(1) : resonances).slice(0, REGISTERS[family]);
    const main = lips ? nearest(registers, lips) : registers[0];
    return registers.map((each) => ({
      fingering,
      label,
      resonance: each.frequency,
      main: each === main,
      present: present && each === main,
    }));
  });
  return targets.sort((a, b) => Number(b.main) - Number(a.main));
}
