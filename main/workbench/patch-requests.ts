import { DEFAULT_PRESET, presetPatch } from '../../engine/editing/presets.ts';
import { messageOf } from '../../engine/errors.ts';
import { sameData } from '../../engine/patch/paths.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import type { PatchStore } from '../library/patch-store.ts';
import { Autosave } from './autosave.ts';
import type { Bench } from './bench.ts';
import type { Handlers } from './context.ts';

const UNSAVED = ' (unsaved)';

/** Saves and opens patches, and sees that unsaved work outlives a crash, a quit or the next preset. */
export class PatchRequests {
  /** What to tell the first window. */
  readonly notices: string[] = [];
  current: Patch;
  /** The patch as it was last opened or saved. */
  #clean?: Patch;
  readonly #store: PatchStore;
  readonly #autosave: Autosave;

  /** With no patch asked for, it takes up the unsaved one. */
  constructor(store: PatchStore, asked: Patch | undefined, complain: (text: string) => void) {
    this.#store = store;
    this.#autosave = new Autosave(
      'Unsaved work',
      () => store.keepUnsaved(this.modified ? this.current : undefined),
      complain,
    );
    this.current = this.#clean = asked ?? presetPatch(DEFAULT_PRESET);
    try {
      const recovered = store.recoverUnsaved();
      if (recovered && asked) store.remember(recovered, UNSAVED);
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
    this.current = patch;
    this.#autosave.soon();
    if (!loaded) return;
    this.#clean = patch;
    if (modified) this.#remember(left, UNSAVED);
  }

  handlers(bench: Bench): Handlers<'patches' | 'readPatch' | 'savePatch' | 'rememberPatch'> {
    const store = this.#store;
    return {
      patches: () => ({
        patches: store.names('patches').sort((a, b) => a.localeCompare(b)),
        recent: store.names('recent'),
      }),
      readPatch: ({ folder, name }) => store.read(folder, name),
      savePatch: async ({ name, overwrite }) => {
        const saved = { ...bench.patch, name };
        if (!store.save(saved, overwrite)) return false;
        this.#clean = saved;
        await bench.play({ type: 'change', changes: [{ path: 'name', value: name }] });
        return true;
      },
      rememberPatch: () => this.#remember(this.current),
    };
  }

  close(): void {
    this.#autosave.flush();
  }

  /** A library that cannot be written is reported by the autosave, and must not stop a patch from opening. */
  #remember(patch: Patch, suffix?: string): void {
    try {
      this.#store.remember(patch, suffix);
    } catch {
      this.#autosave.soon();
    }
  }
}
