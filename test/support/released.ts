import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './needs.ts';

/** What release 1.0.0 offered and wrote. These files are never regenerated. */
export const RELEASED = join(ROOT, 'test', 'fixtures', 'released', '1.0.0');

export const releasedJson = (...path) => JSON.parse(readFileSync(join(RELEASED, ...path), 'utf8'));
