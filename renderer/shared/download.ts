import { safeFileName } from '../../engine/formats/csv.ts';

const KEPT_MS = 600_000;

/** The same in both hosts: a browser downloads the file, and Electron asks where to put it. */
export function download(name: string, extension: string, parts: Iterable<Blob | string | Uint8Array>): void {
  const href = URL.createObjectURL(new Blob([...parts] as BlobPart[]));
  Object.assign(document.createElement('a'), {
    href,
    download: `${safeFileName(name)}.${extension}`,
  }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEPT_MS);
}
