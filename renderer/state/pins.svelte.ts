// Results that are kept on show beside the live ones: what the user has pinned, and measured impedances.
import { namesApart } from '../../engine/editing/differences.ts';
import { noteName } from '../../engine/patch/notes.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import type { PlotLine } from '../../engine/plotting/drawing.ts';
import { bench } from './bench.svelte.ts';

export interface Pin {
  id: number;
  patch: Patch;
  note?: number;
  /** The user's own name for it, or its file's. */
  name?: string;
  /** A measurement is of one instrument, and shows by itself only beside the patch that it was imported for. */
  measured?: boolean;
  /** What the user has said, which overrules that. */
  shown?: boolean;
  /** Under the quantity that they give, with its unit, so that they are drawn only on the same axes. */
  lines: Record<string, PlotLine[]>;
}

/** Whose result is live. */
export type Subject = Pick<Pin, 'patch' | 'note'>;

const COLOURS = 4;

export class Pins {
  all: Pin[] = $state.raw([]);
  #lastId = 0;

  /** `latest` marks the result that is not pinned. */
  constructor(private readonly latest = 'Now') {}

  add(pin: Omit<Pin, 'id'>): void {
    this.all = [...this.all, { ...pin, id: this.#lastId++ }];
  }

  change({ id }: Pin, fields: Partial<Pin>): void {
    this.all = this.all.map((pin) => (pin.id === id ? { ...pin, ...fields } : pin));
  }

  remove({ id }: Pin): void {
    this.all = this.all.filter((pin) => pin.id !== id);
  }

  isShown({ measured, shown, patch }: Pin): boolean {
    return measured && patch.name !== bench.patch.name ? false : (shown ?? true);
  }

  /** A measurement that is shown beside another patch belongs to that one from then on. */
  show(pin: Pin, shown: boolean): void {
    this.change(pin, pin.measured && shown ? { shown, patch: bench.patch } : { shown });
  }

  colourOf({ id }: Pin): string {
    return `pin${(id % COLOURS) + 1}`;
  }

  /** Of each pin in turn, and last of the live result. */
  names(live: Subject): string[] {
    const models = [...this.all.filter(({ measured }) => !measured), live];
    const apart = namesApart(models.map(({ patch }) => patch));
    const own = [...this.all, live].map((each: Subject & Pick<Pin, 'name'>) => {
      const note = each.note === undefined ? '' : `, ${noteName(each.note)}`;
      return each.name || `${apart[models.indexOf(each)] ?? 'Measured'}${note}`;
    });
    const copies = (i: number): number => own.slice(0, i).filter((name) => name === own[i]).length;
    return own.map((name, i) =>
      i === this.all.length ? `${this.latest}: ${name}` : copies(i) > 0 ? `${name} (${copies(i) + 1})` : name,
    );
  }

  /** The pinned lines of this quantity, and the name that the live one needs beside them, if there are any. */
  beside(quantity: string, live: Subject): { lines: PlotLine[]; label?: string } {
    if (!this.all.some((pin) => this.isShown(pin) && quantity in pin.lines)) return { lines: [] };
    const names = this.names(live);
    const lines = this.all.flatMap((pin, i) =>
      this.isShown(pin)
        ? (pin.lines[quantity] ?? []).map((line) => ({
            ...line,
            label: names[i],
            colour: this.colourOf(pin),
            width: 1.2,
          }))
        : [],
    );
    return { lines, label: names.at(-1) };
  }
}

export const pins = {
  waveform: new Pins(),
  spectrum: new Pins(),
  impedance: new Pins(),
  body: new Pins(),
  branch: new Pins('Last traced'),
};
