// A player meets an instrument: finds an embouchure that suits it, how to blow each fingering and register, and the
// range that results. The resonances say what to try for, and trial runs say what works.
import { cents, clamp, extent, mix, rounded, spaced } from '../dsp/math.ts';
import { asPlayed } from '../editing/as-played.ts';
import { parsePatch } from '../editing/patches.ts';
import { instrumentOf } from '../instruments/registry.ts';
import type { Blowing } from '../patch/events.ts';
import { nearestNote, noteName } from '../patch/notes.ts';
import { sameData } from '../patch/paths.ts';
import type { LearntNote, Patch } from '../patch/schema.ts';
import type { Exciter } from '../port/part.ts';
import type { Imported } from './imported.ts';
import { lowestResonance, targetsOf, type Target } from './targets.ts';
import { levelled, trial, type Trial } from './trial.ts';

/** A reed pulls a narrow bore far below its resonance. Lips have their registers close together. */
const SAME_REGISTER_CENTS = { reed: 280, other: 150 };
/** A fingering that sounds further than this from the note of its label gets the note that it does sound. */
const SAME_NOTE_CENTS = 130;
/** A wrong register can take long to win, so these trials last this many times as long as others. */
const PATIENCE = 2.5;
/** The search among a jet's or lips' blowings is quicker, and only its choice is tried at length. */
const HASTE = 0.5;
const REFINEMENTS = 3;
const GAP_TRIALS = 9;
/** The range reaches this many semitones past the instrument's own notes, and spans at least an octave. */
const BEYOND = 2;
const AS_IT_IS: Blowing = { effort: 1, tension: 1 };

interface Attempt extends Trial {
  target: Target;
  blowing: Blowing;
}

const exciterOf = (patch: Patch): Exciter => instrumentOf(patch).parts?.exciter as Exciter;
const isReed = (patch: Patch): boolean => exciterOf(patch).family(patch.exciter) === 'reed';
const sounds = ({ outcome }: Trial): boolean => outcome === 'the note';

function attempt(patch: Patch, target: Target, blowing = AS_IT_IS, patience = PATIENCE): Attempt {
  const played = asPlayed(patch, { stretch: 1, fingering: target.fingering, ...blowing });
  const most = SAME_REGISTER_CENTS[isReed(patch) ? 'reed' : 'other'];
  return { ...trial(played, target.resonance, most, patience), target, blowing };
}

/** The patch's own comes first. */
function embouchuresOf(patch: Patch): Patch[] {
  const load = instrumentOf(patch).parts?.load(patch);
  const others = load ? (exciterOf(patch).embouchures?.(patch.exciter, load) ?? []) : [];
  return [patch, ...others.map((values) => ({ ...patch, exciter: { ...patch.exciter, ...values } }))];
}

function between(patch: Patch, low: Attempt, high: Attempt, share: number, patience?: number): Attempt {
  const mixed = (key: keyof Blowing): number => mix(low.blowing[key], high.blowing[key], share);
  return attempt(patch, low.target, { effort: mixed('effort'), tension: mixed('tension') }, patience);
}

/** A weak resonance may sound only in a narrow gap between the blowings for the registers below and above it. */
function inTheGap(patch: Patch, tried: readonly Attempt[]): Attempt | undefined {
  const side = ({ outcome, pitch = 0, target }: Attempt): number =>
    outcome === 'another note' ? Math.sign(pitch - target.resonance) : 0;
  const clear = tried.filter((each) => side(each) !== 0);
  const edge = clear.findIndex((each, i) => i > 0 && side(each) !== side(clear[i - 1]));
  if (edge < 0) return undefined;
  const found = spaced(0.1, 0.9, GAP_TRIALS)
    .map((share) => between(patch, clear[edge - 1], clear[edge], share))
    .filter(sounds);
  return found.at(found.length >> 1);
}

/** Between two neighbours that both sound, the blowing that comes nearest the pitch. */
function refined(patch: Patch, low: Attempt, high: Attempt, pitch: number): Attempt {
  const miss = (each: Attempt): number => cents(each.pitch as number, pitch);
  for (let left = REFINEMENTS; left > 0; left--) {
    const middle = between(patch, low, high, miss(low) / (miss(low) - miss(high)), HASTE);
    if (!sounds(middle)) break;
    if (miss(middle) * miss(low) > 0) low = middle;
    else high = middle;
  }
  return Math.abs(miss(low)) < Math.abs(miss(high)) ? low : high;
}

/** For a jet or lips. It starts from the way that worked last, and returns the place of the one that it took. */
function searchFor(
  patch: Patch,
  target: Target,
  last: number | undefined,
  patience: number,
): { found: Attempt; place?: number } {
  const load = instrumentOf(patch).parts?.load(patch);
  const ways = load
    ? (exciterOf(patch).blowings?.(patch.exciter, { ...load, frequency: target.resonance }) ?? [])
    : [];
  const tried = new Map<number, Attempt>();
  const at = (i: number): Attempt =>
    tried.get(i) ?? (tried.set(i, attempt(patch, target, ways[i], patience)).get(i) as Attempt);
  const start = last ?? ways.length >> 1;
  const first = [...ways.keys()]
    .sort((a, b) => Math.abs(a - start) - Math.abs(b - start))
    .find((i) => sounds(at(i)));
  if (first === undefined) return { found: inTheGap(patch, [...ways.keys()].map(at)) ?? at(start) };
  if (first === last && !target.pitch) return { found: at(first), place: first };

  let [from, to] = [first, first];
  while (from > 0 && sounds(at(from - 1))) from--;
  while (to < ways.length - 1 && sounds(at(to + 1))) to++;
  // At either edge the register is about to break.
  if (to - from >= 3) [from, to] = [from + 1, to - 1];
  const run = Array.from({ length: to - from + 1 }, (_, i) => from + i);
  const { pitch } = target;
  if (!pitch) return { found: at((from + to) >> 1), place: (from + to) >> 1 };
  const miss = (i: number): number => cents(at(i).pitch as number, pitch);
  const crossing = run.find((i) => i < to && miss(i) * miss(i + 1) <= 0);
  const place = crossing ?? run.reduce((best, i) => (Math.abs(miss(i)) < Math.abs(miss(best)) ? i : best));
  return {
    found: crossing === undefined ? at(place) : refined(patch, at(place), at(place + 1), pitch),
    place,
  };
}

function blowFor(patch: Patch, target: Target, last: number | undefined): ReturnType<typeof searchFor> {
  const { found, place } = searchFor(patch, target, last, HASTE);
  const held = sounds(found) ? attempt(patch, target, found.blowing) : found;
  return sounds(held) ? { found: held, place } : searchFor(patch, target, last, PATIENCE);
}

/** The one embouchure that gives most fingerings their register. A reed plays all its notes alike. */
function oneEmbouchure(own: Patch, targets: readonly Target[]): { patch: Patch; attempts: Attempt[] } {
  let best = { patch: own, attempts: [] as Attempt[], misses: Infinity };
  for (const patch of embouchuresOf(own)) {
    const attempts: Attempt[] = [];
    let [misses, last]: [number, number?] = [0];
    for (const target of targets) {
      if (misses >= best.misses) break;
      const { found, place }: ReturnType<typeof blowFor> = isReed(patch)
        ? { found: attempt(patch, target), place: undefined }
        : blowFor(patch, target, last);
      last = place ?? last;
      attempts.push(found);
      misses += Number(target.main && !sounds(found));
    }
    if (misses < best.misses) best = { patch, attempts, misses };
    if (misses === 0) break;
  }
  return best;
}

function learntNote({ player }: Patch, { target, blowing, pitch = 0 }: Attempt): LearntNote {
  const meant = target.pitch && Math.abs(cents(pitch, target.pitch)) < SAME_NOTE_CENTS ? target.pitch : pitch;
  return {
    note: clamp(nearestNote(meant, player.referencePitch).note, 0, 127),
    ...(target.label !== undefined && { fingering: target.label }),
    effort: rounded(blowing.effort, 5),
    tension: rounded(blowing.tension, 5),
    frequency: rounded(pitch, 6),
  };
}

/** The exciter's own parameters take on the blowing of one note, and the other notes count from that. */
export function blownFor(patch: Patch, { effort, tension }: Blowing): Patch {
  if (effort === 1 && tension === 1) return patch;
  const blown = Object.entries(asPlayed(patch, { stretch: 1, fingering: -1, effort, tension }).exciter);
  const exciter = Object.fromEntries(
    blown.map(([key, value]) => [key, typeof value === 'number' ? rounded(value, 6) : value]),
  );
  const repertoire = patch.player.repertoire.map((learnt) => ({
    ...learnt,
    effort: rounded(learnt.effort / effort, 6),
    tension: rounded(learnt.tension / tension, 6),
  }));
  return parsePatch({ ...patch, exciter, player: { ...patch.player, repertoire } });
}

function rangeOf(
  patch: Patch,
  repertoire: readonly LearntNote[],
): { lowestNote: number; highestNote: number } {
  const [lowest, highest] = extent(repertoire.map(({ note }) => note));
  const closed = lowestResonance(patch);
  const lowestNote =
    Math.min(lowest, closed ? nearestNote(closed, patch.player.referencePitch).note : lowest) - BEYOND;
  return {
    lowestNote: clamp(lowestNote, 12, 108),
    highestNote: clamp(Math.max(highest + BEYOND, lowestNote + 12), 24, 120),
  };
}

function report(attempts: readonly Attempt[]): string[] {
  const missed = attempts.filter((each) => each.target.main && !sounds(each));
  const said = missed
    .slice(0, 6)
    .map(
      ({ target, pitch }) =>
        `${target.label ?? 'the bore'} ${pitch ? `gives ${rounded(pitch, 3)} Hz` : 'gives no steady tone'} for a resonance at ${rounded(target.resonance, 3)} Hz`,
    );
  return missed.length > 0
    ? [
        `No blowing was found for every note: ${said.join('; ')}${missed.length > said.length ? '; and more' : ''}.`,
      ]
    : [];
}

export function learnInstrument(given: Patch): Imported {
  const bare = { ...given, player: { ...given.player, repertoire: [] } };
  const targets = targetsOf(bare);
  const apart = !isReed(bare);
  const { patch, attempts } = oneEmbouchure(bare, targets);
  // A reed's fingering gives what it gives, even if that is not the register that its resonances suggest.
  const kept = attempts.filter((each) => sounds(each) || (!apart && each.pitch && each.outcome !== 'noise'));
  if (kept.length === 0)
    return { patch: bare, notes: ['No blowing was found at which this instrument gives a steady tone.'] };

  const repertoire = kept.map((each) => learntNote(patch, each));
  const range = rangeOf(patch, repertoire);
  const loudest = kept.map((each) => each.loudest).sort((a, b) => a - b)[kept.length >> 1];
  const learnt = parsePatch(
    levelled({ ...patch, player: { ...patch.player, ...range, repertoire } }, { loudest }),
  );
  const present =
    repertoire[
      Math.max(
        0,
        kept.findIndex(({ target }) => target.present),
      )
    ];
  const notes = [
    ...(sameData(patch.exciter, given.exciter)
      ? []
      : ['The exciter was set afresh, to one that gives more of the notes.']),
    `The player found ${repertoire.length} ${repertoire.length === 1 ? 'note' : 'notes'} on it, and its range is now ${noteName(range.lowestNote)} to ${noteName(range.highestNote)}.`,
    ...report(attempts),
  ];
  return { patch: blownFor(learnt, present), notes };
}
