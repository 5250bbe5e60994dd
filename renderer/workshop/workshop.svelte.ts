// The workshop's state, which outlives its view.
import { withLabels } from '../../engine/editing/labels.ts';
import { messageOf } from '../../engine/errors.ts';
import { hasBore, withFingering, type BorePatch } from '../../engine/parts/bore/geometry.ts';
import { sameData } from '../../engine/patch/paths.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import type { Group } from '../../engine/workshop/freedoms.ts';
import type { FittedValue } from '../../engine/workshop/fit-bore.ts';
import { USUAL_REACH, type Moved } from '../../engine/workshop/optimise.ts';
import { resonanceRows, type TuningRow } from '../../engine/workshop/tuning-table.ts';
import { bench } from '../state/bench.svelte.ts';
import { Job } from '../state/job.svelte.ts';
import { Cancelled } from '../state/notices.svelte.ts';

/** An estimated row has its resonance as it now is, and the gap that was last heard. */
export type ShownRow = TuningRow & { estimated: boolean };

interface Outcome {
  patch: Patch;
  moved: (Moved & Partial<FittedValue>)[];
  notes: string[];
}

/** Which of the chart's fingerings is down now is no part of it. */
function shapeOf(patch: Patch): unknown {
  return hasBore(patch) && patch.resonator.chart.length > 0
    ? withFingering(patch.resonator, 0)
    : patch.resonator;
}

export const sameShape = (a: Patch, b: Patch): boolean => sameData(shapeOf(a), shapeOf(b));

/** What the played pitches depend on. */
const essenceOf = (patch: BorePatch): unknown => [
  shapeOf(patch),
  patch.exciter,
  patch.player,
  patch.rate,
  patch.oversampling,
];

const UNHEARD = {
  played: NaN,
  cents: NaN,
  register: NaN,
  threshold: NaN,
  gap: NaN,
  fromExciter: NaN,
  fromLevel: NaN,
};

class Workshop {
  free: Group[] = $state(['positions', 'sizes']);
  enlargeOnly = $state(false);
  reach = $state(USUAL_REACH);
  table: 'Tuning' | 'Peaks' | 'Moves' = $state('Tuning');
  plot: 'Cents' | 'Holes' | 'Reaming' | 'Measured' = $state('Cents');
  row = $state(0);
  /** An earlier state of the table, to compare with. */
  pinned: { title: string; rows: ShownRow[] } | undefined = $state.raw();
  outcome: Outcome | undefined = $state.raw();
  failure: string | undefined = $state();
  readonly job = new Job();
  readonly #listening = new Job();
  #heard: { opened: number; essence: unknown; rows: TuningRow[] } | undefined = $state.raw();

  rowsOf(patch: BorePatch): ShownRow[] {
    const heard = this.#heard?.opened === bench.opened ? this.#heard : undefined;
    if (heard && sameData(heard.essence, essenceOf(patch)))
      return heard.rows.map((row) => ({ ...row, estimated: false }));
    return resonanceRows(patch).map((own) => {
      const last =
        heard?.rows.find(({ fingering, aimed }) => fingering === own.fingering && aimed === own.aimed) ??
        UNHEARD;
      const played = own.resonance * 2 ** (last.gap / 1200);
      return { ...last, ...own, played, cents: 1200 * Math.log2(played / own.target), estimated: true };
    });
  }

  /** Plays every fingering out of hearing, unless that has been done. */
  async listen(patch: BorePatch): Promise<void> {
    const [essence, { opened }] = [essenceOf(patch), bench];
    if (this.#heard?.opened === opened && sameData(this.#heard.essence, essence))
      return this.#listening.cancel();
    this.#heard = { opened, essence, rows: await this.#listening.run('tuningTable', { patch }) };
  }

  /** The result is one step of undo. */
  async work(task: 'optimise' | 'fitBore'): Promise<void> {
    const { patch } = bench;
    if (!hasBore(patch)) return;
    const plan = { patch, free: [...this.free], enlargeOnly: this.enlargeOnly, reach: this.reach };
    this.failure = undefined;
    try {
      const result = await this.job.run(task, plan);
      if (!sameShape(bench.patch, patch))
        return void (this.failure = 'The bore was changed in the meantime, so the result was not applied.');
      if (task === 'optimise') this.pinned = { title: 'Before', rows: this.rowsOf(patch) };
      bench.become(result.patch);
      this.outcome = {
        patch: result.patch,
        moved: 'moved' in result ? result.moved : result.values,
        notes: result.notes,
      };
      [this.table, this.plot] = task === 'optimise' ? ['Tuning', 'Cents'] : ['Moves', 'Measured'];
    } catch (error) {
      if (!(error instanceof Cancelled)) this.failure = withLabels(patch, messageOf(error));
    }
  }
}

export const workshop = new Workshop();
