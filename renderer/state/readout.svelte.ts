// What the live signals amount to: their pitch, their regime, and how the attack went.
import { untrack } from 'svelte';
import { bowRegime, type BowSignals } from '../../engine/analysis/bow-regimes.ts';
import { DEFAULT_PERIODS } from '../../engine/analysis/maps/map.ts';
import { judge, type Verdict } from '../../engine/analysis/maps/verdict.ts';
import { toneRegime } from '../../engine/analysis/regimes.ts';
import { extent, fromDecibels, peak, rms } from '../../engine/dsp/math.ts';
import { component, measurePitch } from '../../engine/dsp/pitch.ts';
import { stepRate } from '../../engine/patch/schema.ts';
import type { Excerpt, Frame } from '../../protocol/signals.ts';
import { bench } from './bench.svelte.ts';
import { live } from './live.svelte.ts';
import { complain } from './notices.svelte.ts';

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

const PROBES = ['q', 'qo', 'stick', 'out', 'reed'];

const bowSignals = ({ signals: { q, qo, stick } }: Excerpt): BowSignals => ({ q, qo, stick });

function toneOf(excerpt: Excerpt, period: number): Tone {
  const { patch, instrument } = bench;
  const { rate, signals } = excerpt;
  const { q, qo, stick, out, reed } = signals;
  if (rms(out) * fromDecibels(patch.output.gain) < INAUDIBLE) return { firstHarmonic: 0, regime: 'silent' };

  const bow = instrument.bowing?.(patch);
  const frequency = instrument.unpitched ? undefined : measurePitch(bow ? qo : q, rate);
  const tone = { frequency, firstHarmonic: frequency ? component(q, frequency / rate).magnitude : 0 };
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
  return { ...tone, regime: beats && regime === 'periodic' ? 'beating reed' : regime };
}

async function listen({ rate }: Frame): Promise<Tone | undefined> {
  const { struck } = bench.instrument;
  const period = (rate / bench.frequency) * (struck ? 1 : live.playing.stretch);
  const steps = Math.floor(Math.min(MOST_STEPS, Math.max(PERIODS_HEARD * period, struck ? rate / 10 : 1024)));
  const excerpt = await live.excerpt({ names: PROBES, steps });
  const enough = excerpt && excerpt.signals.q.length >= Math.min(steps, 6 * period);
  return enough && excerpt.rate === stepRate(bench.patch) ? toneOf(excerpt, period) : undefined;
}

class Readout {
  /** The length of the runs of the map whose pixel was clicked last. */
  judgedPeriods = $state(DEFAULT_PERIODS);
  tone: Tone | undefined = $state.raw();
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
    });
  }

  async #update(frame: Frame): Promise<void> {
    this.tone = await listen(frame);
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
