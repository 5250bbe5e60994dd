// A session is a folder of ordinary files. docs/sessions.md describes them.
import { join } from 'node:path';
import { z } from 'zod';
import { checkFormat, describeFault, formatJson } from '../../engine/editing/patches.ts';
import { InputError } from '../../engine/errors.ts';
import { parseJson } from '../../engine/formats/text.ts';
import { readInput } from '../files.ts';
import { saveFileSync } from '../saving.ts';

/** Format 2 adds `version`, and holds its states in their own format 2. */
export const SESSION_FORMAT = 2;

export const FILES = {
  manifest: 'session.json',
  patch: 'patch.json',
  state: 'state.msgpack',
  events: 'events.jsonl',
  audio: 'audio.wav',
  checkpoints: 'checkpoints',
} as const;

const probeFileSchema = z.object({
  file: z.string().regex(/^probes(-\d+)?\.wav$/),
  step: z.int(),
  sample: z.int(),
  rate: z.number(),
  names: z.array(z.string()),
});

const manifestSchema = z.looseObject({
  format: z.literal([1, SESSION_FORMAT]),
  /** Of the program that recorded it. */
  version: z.string().optional(),
  title: z.string(),
  notes: z.string(),
  created: z.string(),
  probeFiles: z.array(probeFileSchema),
});

export type Manifest = z.output<typeof manifestSchema>;

export function readManifest(folder: string): Manifest {
  return readInput(join(folder, FILES.manifest), (bytes) => {
    const data = parseJson(bytes);
    checkFormat(data, SESSION_FORMAT, 'session');
    const result = manifestSchema.safeParse(data);
    if (!result.success) throw new InputError(describeFault(result.error));
    return result.data;
  });
}

export function writeManifest(folder: string, manifest: Manifest): void {
  saveFileSync(join(folder, FILES.manifest), formatJson(manifest));
}
