import { posesAsPreset } from '../../engine/editing/labels.ts';
import { DEFAULT_PRESET, presetPatch, PRESETS } from '../../engine/editing/presets.ts';
import { messageOf } from '../../engine/errors.ts';
import { sameData } from '../../engine/patch/paths.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import { Autosave } from '../library/autosave.ts';
import { PatchStore } from '../library/patch-store.ts';
import { Recovery } from '../library/recovery.ts';
import type { Bench } from './bench.ts';
import type { Handlers } from './context.ts';

/** Saves and opens patches, and sees that unsaved work outlives a crash, a quit or the next preset. */
export class PatchRequests {
  /** What to tell the first window. */
  readonly notices: string[] = [];
  current: Patch;
  /** The patch as it was last opened or saved. */
  #clean?: Patch;
  readonly #store: PatchStore;
  readonly #recovery: Recovery;
  readonly #autosave: Autosave;
  /** Unsaved patches that have left the bench, and are not yet among the recent ones. */
  readonly #left: Patch[] = [];

  /** With no patch asked for, it takes up the unsaved one. */
  constructor(library: string, asked: Patch | undefined, complain: (text: string) => void) {
    this.#store = new PatchStore(library);
    this.#recovery = new Recovery(library);
    this.#autosave = new Autosave('Unsaved work', () => this.#keep(), complain);
    this.current = this.#clean = asked ?? presetPatch(DEFAULT_PRESET);
    try {
      const recovered = this.#recovery.recover();
      if (recovered && asked) this.#leave(recovered);
      if (!recovered || asked) return;
      [this.current, this.#clean] = [recovered, undefined];
      this.notices.push(`Your unsaved changes to "${recovered.name}" have been recovered.`);
    } catch (error) {
      this.notices.push(`Unsaved work could not be recovered. ${messageOf(error)}`);
    }
  }

  get modified(): boolean {
    return !sameData(this.current, this.#clean);
  }

  changed(patch: Patch, loaded: boolean): void {
    const [left, modified] = [this.current, this.modified];
    // An import or an undo can replace the instrument too, and then changes its name. Saving replaces nothing.
    const replaced = loaded || (patch.name !== left.name && !sameData({ ...left, name: patch.name }, patch));
    this.current = patch;
    this.#autosave.soon();
    if (loaded) this.#clean = patch;
    if (modified && replaced) this.#leave(left);
  }

  handlers(bench: Bench): Handlers<'patches' | 'readPatch' | 'savePatch' | 'rememberPatch'> {
    const store = this.#store;
    return {
      patches: async () => {
        await this.#autosave.flush();
        return {
          patches: store.names('patches').sort((a, b) => a.localeCompare(b)),
          recent: store.names('recent'),
          unsaved: store.unsaved(),
        };
      },
      readPatch: async ({ folder, name }) => {
        await this.#autosave.flush();
        return store.read(folder, name);
      },
      savePatch: async ({ name, overwrite }) => {
        const saved = { ...bench.patch, name };
        if (!(await store.save(saved, overwrite))) return false;
        this.#clean = saved;
        bench.play({ type: 'change', changes: [{ path: 'name', value: name }] });
        return true;
      },
      // A library that cannot be written is reported by the autosave, and must not stop a patch from opening.
      rememberPatch: () => store.remember(this.current).catch(() => undefined),
    };
  }

  async close(): Promise<void> {
    await this.#autosave.close();
    this.#recovery.release();
  }

  #leave(patch: Patch): void {
    if (PRESETS.some(({ name }) => name === patch.name) && !posesAsPreset(patch)) return;
    this.#left.push(patch);
    this.#autosave.soon();
    void this.#autosave.flush();
  }

  /** The recovery file is replaced only once what it held is safe elsewhere. */
  async #keep(): Promise<void> {
    for (; this.#left.length > 0; this.#left.shift()) await this.#store.keepUnsaved(this.#left[0]);
    await this.#recovery.keep(this.modified ? this.current : undefined);
  }
}
