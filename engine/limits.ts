import { InputError } from './errors.ts';

export const LIMITS = {
  fileBytes: 50_000_000,
  points: 100_000,
  reflectionSeconds: 2,
  recordingSeconds: 120,
  stepRate: 1_536_000,
  harmonics: 4096,
  mapPixels: 4_000_000,
} as const;

const grouped = (count: number): string => count.toLocaleString('en-US');

export function checkCount(count: number, limit: number, what: string): void {
  if (count > limit)
    throw new InputError(`${grouped(count)} ${what} is over the limit of ${grouped(limit)}.`);
}

export function checkFileSize(bytes: number): void {
  if (bytes > LIMITS.fileBytes) {
    throw new InputError(`The file is ${(bytes / 1e6).toFixed(1)} MB, over the limit of 50 MB.`);
  }
}

export function checkReflectionLength(seconds: number): void {
  if (seconds > LIMITS.reflectionSeconds + 1e-9) {
    throw new InputError(`The reflection function lasts ${seconds.toPrecision(4)} s, over the limit of 2 s.`);
  }
}
