// What the live signals amount to: their pitch, their regime, and how the attack went.
import { untrack } from 'svelte';
import { bowRegime, type BowSignals } from '../../engine/analysis/bow-regimes.ts';
import { DEFAULT_PERIODS } from '../../engine/analysis/maps/map.ts';
import { judge, type Verdict } from '../../engine/analysis/maps/verdict.ts';
import { toneRegime } from '../../engine/analysis/regimes.ts';
import { extent, fromDecibels, peak, rms } from '../../engine/dsp/math.ts';
import { component, measurePitch } from '../../engine/dsp/pitch.ts';
import { stepRate } from '../../engine/patch/schema.ts';
import { bench } from './bench.svelte.ts';
import { live } from './live.svelte.ts';

export interface Tone {
  frequency?: number;
  /** |P₁| of q. */
  firstHarmonic: number;
  regime: string;
}

const PERIODS_HEARD = 20;
const MOST_STEPS = 20_000;
/** Of full scale, in the sound. */
const INAUDIBLE = 1e-4;

const bowSignals = (read: (name: string) => Float32Array): BowSignals => ({
  q: read('q'),
  qo: read('qo'),
  stick: read('stick'),
});

function listen(): Tone | undefined {
  const store = live.slowly;
  return untrack(() => {
    const { patch, instrument } = bench;
    const period = (stepRate(patch) / bench.frequency) * (instrument.struck ? 1 : live.playing.stretch);
    const count = Math.min(
      MOST_STEPS,
      Math.max(PERIODS_HEARD * period, instrument.struck ? store.rate / 10 : 1024),
    );
    const signals = bowSignals((name) => store.latest(name, count));
    const { q, qo, stick } = signals;
    if (q.length < Math.min(count, 6 * period) || store.rate !== stepRate(patch)) return undefined;
    if (rms(store.latest('out', count)) * fromDecibels(patch.output.gain) < INAUDIBLE)
      return { firstHarmonic: 0, regime: 'silent' };

    const bow = instrument.bowing?.(patch);
    const frequency = instrument.unpitched ? undefined : measurePitch(bow ? qo : q, store.rate);
    const tone = { frequency, firstHarmonic: frequency ? component(q, frequency / store.rate).magnitude : 0 };
    if (instrument.struck || live.playing.gate === 0) return { ...tone, regime: 'free decay' };
    if (bow)
      return {
        ...tone,
        regime: bowRegime(signals, q.length, {
          period,
          position: bow.position,
          speed: q[stick.lastIndexOf(1)] ?? bow.speed,
        }),
      };
    // A fingering sets the pitch without a stretch, so its own period is the one to compare with.
    const { regime } = toneRegime(
      q,
      live.playing.fingering >= 0 && frequency ? store.rate / frequency : period,
      0.01 * peak(qo),
    );
    const reed = store.latest('reed', count);
    const beats = extent(reed)[0] <= (instrument.parts?.exciter.shutAt?.(patch.exciter) ?? -Infinity);
    return { ...tone, regime: beats && regime === 'periodic' ? 'beating reed' : regime };
  });
}

class Readout {
  /** The length of the runs of the map whose pixel was clicked last. */
  judgedPeriods = $state(DEFAULT_PERIODS);
  readonly tone: Tone | undefined = $derived.by(listen);
  #judged?: { run: number; verdict: Verdict };

  /** The verdict that a map would give this run, as long as it has gone untouched from rest. */
  readonly attack: Verdict | undefined = $derived.by(() => {
    const store = live.slowly;
    if (live.touched || bench.instrument.struck) return undefined;
    if (this.#judged?.run === store.run) return this.#judged.verdict;
    const steps = Math.round((this.judgedPeriods * store.rate) / bench.frequency);
    const whole = store.start === 0 && store.end >= steps && store.rate === stepRate(bench.patch);
    const signals = whole ? bowSignals((name) => store.read(name, 0, steps)) : undefined;
    if (!signals || signals.q.includes(NaN)) return undefined;
    this.#judged = { run: store.run, verdict: judge(bench.patch, signals, this.judgedPeriods) };
    return this.#judged.verdict;
  });
}

export const readout = new Readout();
