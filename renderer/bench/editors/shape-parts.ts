// The pulses and resonances of a reflection function, as things to drag and to type into.
import { mapHandles, type Handle, type Point } from '../../../engine/curves/spline.ts';
import { TWO_PI } from '../../../engine/dsp/math.ts';
import type { Placement, Shape } from '../../../engine/elements/drawn-reflection.ts';
import { sigmaOf } from '../../../engine/elements/tap-buffer.ts';
import type { Choice } from './choice.ts';

export interface Part extends Choice {
  grips: { name: string; at: Point; moveTo: (point: Point) => void }[];
}

/** Between a shape's own units and the plot's milliseconds. */
export class ShapeUnits {
  readonly ms: number;
  readonly step: number;
  readonly #offset: number;
  readonly #earliest: number;

  constructor({ unit, offset, earliest }: Placement, rate: number) {
    this.ms = (1000 * unit) / rate;
    this.step = 1 / unit;
    this.#offset = (1000 * offset) / rate;
    this.#earliest = (1000 * earliest) / rate;
  }

  readonly toPlot = (time: number, r: number): Point => [this.#offset + time * this.ms, r / this.ms];
  readonly fromPlot = (ms: number, r: number): Point => [(ms - this.#offset) / this.ms, r * this.ms];
  readonly causal = ([ms, r]: Point): Point => [Math.max(ms, this.#earliest), r];

  stored(handles: Handle[]): Handle[] {
    return mapHandles(handles, this.fromPlot);
  }

  /** A pulse's area over its height. A delta function is one step wide. */
  breadth(width: number): number {
    return Math.max(this.step, sigmaOf(width) * Math.sqrt(TWO_PI));
  }
}

export function partsOf(shape: Shape, units: ShapeUnits, edit: (shape: Shape) => void): Part[] {
  const { ms, toPlot } = units;
  const placed = (point: Point): Point => units.fromPlot(...units.causal(point));
  const part = (main: Part['grips'][number], others: Part['grips'], rest: Omit<Choice, 'nudge'>): Part => ({
    ...rest,
    grips: [...others, main],
    nudge: ([dx, dy]) => main.moveTo([main.at[0] + dx, main.at[1] + dy]),
  });

  const pulses = shape.pulses.map((pulse, i) => {
    const set = (fields: object): void =>
      edit({ ...shape, pulses: shape.pulses.with(i, { ...pulse, ...fields }) });
    const { time, width, area } = pulse;
    const height = area / units.breadth(width);
    const at = toPlot(time, height);
    const moveTo = (to: Point): void =>
      set({ time: placed(to)[0], area: to[1] === at[1] ? area : placed(to)[1] * units.breadth(width) });
    const widen = (to: Point): void => set({ width: Math.max(0, 2 * (placed(to)[0] - time)) });
    return part(
      { name: 'pulse', at, moveTo },
      [{ name: 'width', at: toPlot(time + width / 2, height / 2), moveTo: widen }],
      {
        fields: [
          {
            label: 'Time (ms)',
            symbol: 't',
            value: at[0],
            set: (typed) => set({ time: placed([typed, 0])[0] }),
          },
          { label: 'Width (ms)', symbol: 'w', value: width * ms, set: (typed) => set({ width: typed / ms }) },
          { label: 'Area', symbol: 'A', value: area, set: (typed) => set({ area: typed }) },
        ],
        remove: () => edit({ ...shape, pulses: shape.pulses.toSpliced(i, 1) }),
      },
    );
  });

  const resonances = shape.resonances.map((resonance, i) => {
    const set = (fields: object): void =>
      edit({ ...shape, resonances: shape.resonances.with(i, { ...resonance, ...fields }) });
    const { time, height, period, decay } = resonance;
    const at = toPlot(time, height);
    const moveTo = (to: Point): void => set({ time: placed(to)[0], height: placed(to)[1] });
    // The second crest sets both the period and the decay.
    const crest = (to: Point): void => {
      const period = Math.max(2 * units.step, placed(to)[0] - time);
      const ratio = Math.min(0.98, Math.max(0.01, placed(to)[1] / height || 0));
      set({ period, decay: -period / Math.log(ratio) });
    };
    const second = {
      name: 'crest',
      at: toPlot(time + period, height * Math.exp(-period / decay)),
      moveTo: crest,
    };
    return part({ name: 'resonance', at, moveTo }, [second], {
      fields: [
        { label: 'Time (ms)', symbol: 't', value: at[0], set: (typed) => moveTo([typed, at[1]]) },
        { label: 'Height (1/ms)', symbol: 'r', value: at[1], set: (typed) => moveTo([at[0], typed]) },
        {
          label: 'Frequency (Hz)',
          symbol: 'f',
          value: 1000 / (period * ms),
          set: (hz) => set({ period: 1000 / (hz * ms) }),
        },
        { label: 'Decay (ms)', symbol: 'τ', value: decay * ms, set: (typed) => set({ decay: typed / ms }) },
      ],
      remove: () => edit({ ...shape, resonances: shape.resonances.toSpliced(i, 1) }),
    });
  });
  return [...pulses, ...resonances];
}
