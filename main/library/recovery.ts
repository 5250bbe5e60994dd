// Unsaved work. Each running workbench has a file of its own for it, which it claims with its process's number.
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { hostname, uptime } from 'node:os';
import { join } from 'node:path';
import { z } from 'zod';
import type { Patch } from '../../engine/patch/schema.ts';
import { errorCode } from '../files.ts';
import { retrying, saveFile } from '../saving.ts';
import { readPatchFile } from './patch-store.ts';

const claimSchema = z.object({ host: z.string(), pid: z.int().positive(), booted: z.number() });
const UNSAVED = /^unsaved(?:-(\d+))?\.json$/;
/** The time of booting is worked out from the clock, which may have been set since. */
const SAME_BOOT_SECONDS = 600;

const bootTime = (): number => Math.round(Date.now() / 1000 - uptime());

/** Another computer's claim, on a shared library, cannot be checked, and is respected. */
function isHeld(claimPath: string): boolean {
  try {
    const { host, pid, booted } = claimSchema.parse(JSON.parse(readFileSync(claimPath, 'utf8')));
    return host !== hostname() || (Math.abs(booted - bootTime()) < SAME_BOOT_SECONDS && process.kill(pid, 0));
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

export class Recovery {
  readonly #library: string;
  #slot?: number;

  constructor(library: string) {
    this.#library = library;
  }

  /** Takes over a file that no running workbench owns, if there is one. Any other waits for another start. */
  recover(): Patch | undefined {
    const files = existsSync(this.#library) ? readdirSync(this.#library) : [];
    const slots = files.flatMap((file) => (UNSAVED.test(file) ? [Number(UNSAVED.exec(file)?.[1] ?? 1)] : []));
    const slot = slots.sort((a, b) => a - b).find((each) => !isHeld(this.#claimPath(each)));
    return slot ? this.#take(slot) : undefined;
  }

  async keep(patch: Patch | undefined): Promise<void> {
    if (patch) await saveFile(this.#path((this.#slot ??= this.#freeSlot())), JSON.stringify(patch));
    else if (this.#slot) await retrying(() => rm(this.#path(this.#slot as number), { force: true }));
  }

  /** What is still unsaved is left for the next start. */
  release(): void {
    if (this.#slot) rmSync(this.#claimPath(this.#slot), { force: true });
    this.#slot = undefined;
  }

  #path(slot: number): string {
    return join(this.#library, slot === 1 ? 'unsaved.json' : `unsaved-${slot}.json`);
  }

  #claimPath(slot: number): string {
    return join(this.#library, `.unsaved-${slot}.claim`);
  }

  #claim(slot: number): boolean {
    if (isHeld(this.#claimPath(slot))) return false;
    mkdirSync(this.#library, { recursive: true });
    rmSync(this.#claimPath(slot), { force: true });
    const claim = JSON.stringify({ host: hostname(), pid: process.pid, booted: bootTime() });
    writeFileSync(this.#claimPath(slot), claim, { flag: 'wx' });
    return true;
  }

  #freeSlot(): number {
    let slot = 1;
    while (existsSync(this.#path(slot)) || !this.#claim(slot)) slot++;
    return slot;
  }

  /** One that cannot be read is set aside rather than overwritten. */
  #take(slot: number): Patch {
    let patch: Patch;
    try {
      patch = readPatchFile(this.#path(slot));
    } catch (error) {
      renameSync(this.#path(slot), join(this.#library, `unreadable-${Date.now()}-${slot}.json`));
      throw error;
    }
    if (this.#claim(slot)) this.#slot = slot;
    return patch;
  }
}
