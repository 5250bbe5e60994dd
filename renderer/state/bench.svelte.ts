import { untrack } from 'svelte';
import { titleOf } from '../../engine/editing/labels.ts';
import type { Role } from '../../engine/editing/models.ts';
import { applyChanges, changesBetween } from '../../engine/editing/patches.ts';
import { DEFAULT_PRESET, presetPatch, PRESETS } from '../../engine/editing/presets.ts';
import type { Imported } from '../../engine/importing/imported.ts';
import type { Instrument, Probe } from '../../engine/instruments/instrument.ts';
import { instrumentOf } from '../../engine/instruments/registry.ts';
import { sameData, type Change } from '../../engine/patch/paths.ts';
import { stepRate, type Patch } from '../../engine/patch/schema.ts';
import { ask, on } from './link.ts';
import { live } from './live.svelte.ts';
import { complain, notices } from './notices.svelte.ts';
import { settings } from './settings.svelte.ts';
import { transport } from './transport.svelte.ts';

const MOST_UNDONE = 200;

/** Besides the resonator itself, these move its resonances or choose among them. */
function placementOf(patch: Patch): string {
  const { parts } = instrumentOf(patch);
  const own = parts?.exciter.ownFrequency?.(patch.exciter);
  return JSON.stringify(
    parts ? [patch.exciter.type, own, parts.port(patch)] : [patch.exciter, stepRate(patch)],
  );
}

/** The patch on the bench, with one undo history for everything that changes it. */
class Bench {
  patch: Patch = $state.raw(presetPatch(DEFAULT_PRESET));
  /** The patch as it was opened or saved, to which a slider resets. */
  original: Patch | undefined = $state.raw();
  /** Counts the instruments that have been on the bench, so that views can start afresh for each. */
  opened = $state(0);
  folder = $state('');
  /** The name of the library's file that the patch came from, or was last saved to. */
  savedAs: string | undefined = $state();
  #past: Patch[] = $state.raw([]);
  #future: Patch[] = $state.raw([]);
  /** A drag is under way, and its edits make one step of the history. */
  gesturing = $state(false);
  /** The model that has been chosen, until it is on the bench. */
  joining: { role: Role; name: string } | undefined = $state.raw();
  /** Told when a whole patch has arrived: one that is opened or taken, or that the history brings back. */
  replaced?: () => void;

  readonly #isPreset = $derived(PRESETS.some(({ name }) => name === this.patch.name));
  readonly instrument: Instrument = $derived(instrumentOf(this.patch));
  /** A patch that only bears a preset's name says so. */
  readonly title: string = $derived(this.savedAs === this.patch.name ? this.patch.name : titleOf(this.patch));
  readonly modified: boolean = $derived(
    this.title !== this.patch.name ||
      (!sameData(this.patch, this.original) && !(this.#isPreset && this.savedAs !== this.patch.name)),
  );
  readonly #probeList = $derived(JSON.stringify(this.instrument.probes(this.patch)));
  readonly probes: Probe[] = $derived(JSON.parse(this.#probeList) as Probe[]);

  readonly #resonator = $derived(this.patch.resonator);
  readonly #placement = $derived(placementOf(this.patch));
  /** The patch, but renewed only when its linear part changes, so that blowing harder recomputes no impedance. */
  readonly linear: Patch = $derived.by(() => {
    void [this.#resonator, this.#placement];
    return untrack(() => this.patch);
  });
  readonly frequency: number = $derived(this.instrument.frequency(this.linear));

  get canUndo(): boolean {
    return this.#past.length > 0;
  }

  get canRedo(): boolean {
    return this.#future.length > 0;
  }

  async connect(): Promise<void> {
    on('patch', ({ patch }) => {
      this.#remember();
      this.#show(patch);
    });
    const hello = await ask('hello', {});
    this.patch = hello.patch;
    this.original = hello.modified ? undefined : hello.patch;
    this.folder = hello.folder;
    settings.values = hello.settings;
    transport.state = hello.transport;
    for (const text of hello.notices) notices.add('warning', text);
  }

  /** Part of a gesture, which lasts until `commit`. A change that is not valid is refused with its reason. */
  edit(changes: Change[]): void {
    try {
      const changed = applyChanges(this.patch, changes);
      if (!this.gesturing) this.#remember();
      this.gesturing = true;
      // Validation copies the whole patch; keeping the parts that did not change spares their views.
      const kept = (['exciter', 'resonator'] as const).filter(
        (part) => !changes.some(({ path }) => path.startsWith(part)),
      );
      this.patch = { ...changed, ...Object.fromEntries(kept.map((part) => [part, this.patch[part]])) };
      transport.send({ type: 'change', changes });
    } catch (error) {
      complain(error);
    }
  }

  commit(): void {
    this.gesturing = false;
  }

  /** One whole step of the history. */
  set(path: string, value: unknown): void {
    this.commit();
    this.edit([{ path, value }]);
    this.commit();
  }

  /** Passes to another patch as one step of the history, without a restart where that is possible. */
  become(patch: Patch): void {
    if (sameData(patch, this.patch)) return;
    this.#remember();
    this.#moveTo(patch);
  }

  /** Passes to another exciter or resonator. The host finds values at which the pair sounds, which takes a moment. */
  async join(role: Role, name: string): Promise<void> {
    const asked = (this.joining = { role, name });
    try {
      // Whatever was changed in the meantime must not be lost.
      for (let { patch } = this; this.joining === asked; { patch } = this) {
        const joined = await ask('join', { patch, role, name });
        if (this.joining === asked && this.patch === patch) return this.take(joined);
      }
    } finally {
      if (this.joining === asked) this.joining = undefined;
    }
  }

  /** The player works the instrument out afresh, as it now is. */
  async learn(): Promise<void> {
    const { patch } = this;
    const learnt = await ask('voice', { patch, voicing: 'player' });
    if (this.patch === patch) this.take(learnt);
    else notices.add('info', 'The patch changed while it was being learnt, so nothing was set.');
  }

  /** As `become`, and says what was assumed on the way. */
  take({ patch, notes }: Imported): void {
    this.become(patch);
    this.replaced?.();
    if (notes.length > 0) notices.add('info', notes.join(' '));
  }

  /** Starts afresh with another patch. It can be undone like anything else. */
  open(patch: Patch, fromLibrary = false): void {
    this.#remember();
    this.joining = undefined;
    this.savedAs = fromLibrary ? patch.name : undefined;
    this.original = this.patch = patch;
    this.opened++;
    live.forget();
    transport.send({ type: 'load', patch });
    this.replaced?.();
  }

  undo(): void {
    const previous = this.#past.at(-1);
    if (!previous) return;
    [this.#past, this.#future] = [this.#past.slice(0, -1), [...this.#future, this.patch]];
    this.#moveTo(previous);
    this.replaced?.();
  }

  redo(): void {
    const next = this.#future.at(-1);
    if (!next) return;
    [this.#past, this.#future] = [[...this.#past, this.patch], this.#future.slice(0, -1)];
    this.#moveTo(next);
    this.replaced?.();
  }

  /** False if a patch of that name exists and `overwrite` is not set. */
  async save(name: string, overwrite: boolean): Promise<boolean> {
    if (!(await ask('savePatch', { name, overwrite }))) return false;
    this.original = this.patch = { ...this.patch, name };
    this.savedAs = name;
    return true;
  }

  #remember(): void {
    [this.#past, this.#future, this.gesturing] = [[...this.#past, this.patch].slice(-MOST_UNDONE), [], false];
  }

  #moveTo(patch: Patch): void {
    const changes = changesBetween(this.patch, patch);
    this.gesturing = false;
    this.#show(patch);
    if (changes.length > 0) transport.send({ type: 'change', changes });
  }

  #show(patch: Patch): void {
    const identity = ({ name, exciter, resonator }: Patch): string[] => [name, exciter.type, resonator.type];
    if (!sameData(identity(patch), identity(this.patch))) this.opened++;
    this.patch = patch;
  }
}

export const bench = new Bench();
