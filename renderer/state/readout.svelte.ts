// What the live signals amount to: their pitch, their regime, and how the attack went.
import { untrack } from 'svelte';
import { bowRegime, type BowSignals } from '../../engine/analysis/bow-regimes.ts';
import { DEFAULT_PERIODS } from '../../engine/analysis/maps/map.ts';
import { judge, type Verdict } from '../../engine/analysis/maps/verdict.ts';
import { toneRegime } from '../../engine/analysis/regimes.ts';
import { WOLF_PERIODS, wolfPeriods } from '../../engine/analysis/wolf.ts';
import { cents, extent, fromDecibels, peak, rms, rounded } from '../../engine/dsp/math.ts';
import { component, measurePitch } from '../../engine/dsp/pitch.ts';
import { stepRate } from '../../engine/patch/schema.ts';
import type { Excerpt, Frame } from '../../protocol/signals.ts';
import { bench } from './bench.svelte.ts';
import { live } from './live.svelte.ts';
import { complain } from './notices.svelte.ts';
import { played } from './played.svelte.ts';

export interface Tone {
  frequency?: number;
  /** |P₁| of q. */
  firstHarmonic: number;
  regime: string;
  /** In cents, from the resonator's own frequency. */
  shift?: number;
  /** Of a wolf, in each second. */
  beats?: number;
}

/** Further off than this, a tone is on another resonance. */
export const NEAR_RESONANCE_CENTS = 350;

const PERIODS_HEARD = 20;
const MOST_STEPS = 20_000;
const SUSPICIOUS_READINGS = 4;
/** Of full scale, in the sound. */
const INAUDIBLE = 1e-4;

const PROBES = ['q', 'qo', 'stick', 'out', 'reed'];

const bowSignals = ({ signals: { q, qo, stick } }: Excerpt): BowSignals => ({ q, qo, stick });

function toneOf(excerpt: Excerpt, period: number): Tone {
  const { patch, instrument } = bench;
  const { rate, signals } = excerpt;
  const { q, qo, stick, out, reed } = signals;
  if (rms(out) * fromDecibels(patch.output.gain) < INAUDIBLE) return { firstHarmonic: 0, regime: 'silent' };

  const bow = instrument.bowing?.(patch);
  const frequency = instrument.unpitched ? undefined : measurePitch(bow ? qo : q, rate);
  const shift = frequency && !instrument.struck ? cents(frequency, played.frequency) : NaN;
  const tone = {
    frequency,
    firstHarmonic: frequency ? component(q, frequency / rate).magnitude : 0,
    shift: Math.abs(shift) < NEAR_RESONANCE_CENTS ? shift : undefined,
  };
  if (instrument.struck || live.playing.gate === 0) return { ...tone, regime: 'free decay' };
  if (bow) {
    const speed = q[stick.lastIndexOf(1)] ?? bow.speed;
    return {
      ...tone,
      regime: bowRegime(bowSignals(excerpt), q.length, { period, position: bow.position, speed }),
    };
  }
  // A fingering sets the pitch without a stretch, so its own period is the one to compare with.
  const { regime } = toneRegime(
    q,
    live.playing.fingering >= 0 && frequency ? rate / frequency : period,
    0.01 * peak(qo),
  );
  const beats = extent(reed)[0] <= (instrument.parts?.exciter.shutAt?.(patch.exciter) ?? -Infinity);
  const beating =
    instrument.parts?.exciter.family(patch.exciter) === 'lips' ? 'lips closing' : 'beating reed';
  return { ...tone, regime: beats && regime === 'periodic' ? beating : regime };
}

async function listen({ rate }: Frame): Promise<Tone | undefined> {
  const { struck } = bench.instrument;
  const period = (rate / bench.frequency) * (struck ? 1 : live.playing.stretch);
  const steps = Math.floor(Math.min(MOST_STEPS, Math.max(PERIODS_HEARD * period, struck ? rate / 10 : 1024)));
  const excerpt = await live.excerpt({ names: PROBES, steps });
  const enough = excerpt && excerpt.signals.q.length >= Math.min(steps, 6 * period);
  return enough && excerpt.rate === stepRate(bench.patch) ? toneOf(excerpt, period) : undefined;
}

/** A wolf's beat is too slow to show in the stretch that gives the regime. */
async function wolfOf({ rate }: Frame): Promise<number | undefined> {
  const period = (rate / bench.frequency) * live.playing.stretch;
  const excerpt = await live.excerpt({
    names: ['q'],
    steps: Math.min(WOLF_PERIODS * period, 4 * MOST_STEPS),
  });
  const periods = excerpt && wolfPeriods(excerpt.signals.q, period);
  return periods && rounded(rate / (periods * period), 2);
}

class Readout {
  /** The length of the runs of the map whose pixel was clicked last. */
  judgedPeriods = $state(DEFAULT_PERIODS);
  tone: Tone | undefined = $state.raw();
  /** How many more readings are to look for a wolf. */
  #suspicion = 0;
  /** The resonator's own frequency in this run, from each step at which it changed. */
  #resonances: { run: number; step: number; frequency: number }[] = [];
  #judged: { run: number; verdict?: Verdict } | undefined = $state.raw();

  /** The verdict that a map would give this run, as long as it has gone untouched from rest. */
  readonly attack: Verdict | undefined = $derived(
    !live.touched && this.#judged?.run === live.slowly?.run ? this.#judged?.verdict : undefined,
  );

  constructor() {
    $effect.root(() => {
      $effect(() => {
        const frame = live.slowly;
        if (frame) untrack(() => this.#update(frame)).catch(complain);
        else this.tone = undefined;
      });
      $effect(() => {
        // A change shows in the signals from the next frame on.
        if (live.frame)
          this.#follow(
            live.frame,
            untrack(() => played.frequency),
          );
      });
    });
  }

  resonanceAt(step: number): number {
    return (
      (this.#resonances.findLast((each) => each.step <= step) ?? this.#resonances.at(0))?.frequency ??
      bench.frequency
    );
  }

  #follow({ run, start, end }: Frame, frequency: number): void {
    const last = this.#resonances.at(-1);
    if (last?.run === run && last.frequency === frequency) return;
    const kept = this.#resonances.filter(
      (each, i, all) => each.run === run && (all[i + 1]?.step ?? end) >= start,
    );
    this.#resonances = [...kept, { run, step: end, frequency }];
  }

  async #update(frame: Frame): Promise<void> {
    const tone = await listen(frame);
    const bowed =
      tone && bench.instrument.bowing?.(bench.patch) && !['silent', 'free decay'].includes(tone.regime);
    this.#suspicion = !bowed ? 0 : tone.regime === 'Helmholtz' ? this.#suspicion - 1 : SUSPICIOUS_READINGS;
    const wolf = this.#suspicion > 0 ? await wolfOf(frame) : undefined;
    if (wolf) this.#suspicion = SUSPICIOUS_READINGS;
    this.tone = tone && wolf ? { ...tone, regime: 'wolf', beats: wolf } : tone;
    const { run, rate, start, end, touched } = frame;
    const { patch, instrument } = bench;
    const steps = Math.round((this.judgedPeriods * rate) / bench.frequency);
    const whole = start === 0 && end >= steps && rate === stepRate(patch);
    if (touched || instrument.struck || !whole || this.#judged?.run === run) return;
    this.#judged = { run };
    const excerpt = await live.excerpt({ names: ['q', 'qo', 'stick'], from: 0, steps });
    if (excerpt?.from === 0 && !excerpt.signals.q.includes(NaN))
      this.#judged = { run, verdict: judge(patch, bowSignals(excerpt), this.judgedPeriods) };
  }
}

export const readout = new Readout();
