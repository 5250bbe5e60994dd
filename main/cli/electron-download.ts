// Fetches Electron's archive into its cache, and tells the launcher how far it has come or why it failed. It runs as a
// process of its own, because the downloader reads its proxy from the environment as it loads.
import { createRequire } from 'node:module';
import { downloadArtifact } from '@electron/get';

export type DownloadReport = { received: number; total: number } | { cause: string };

const load = createRequire(import.meta.url);
const report = (message: DownloadReport): void => void process.send?.(message);

/** "fetch failed" hides the real cause a level or two down. */
function rootCause(error: unknown): string {
  const { cause, errors, message, code } = error as Partial<AggregateError & { code: string }>;
  const deeper: unknown = cause ?? errors?.[0];
  return deeper ? rootCause(deeper) : message || code || String(error);
}

// The same arguments as the package's own installer gives, which then finds the archive in the cache.
downloadArtifact({
  version: (load('electron/package.json') as { version: string }).version,
  artifactName: 'electron',
  cacheRoot: process.env.electron_config_cache,
  checksums: process.env.electron_use_remote_checksums
    ? undefined
    : (load('electron/checksums.json') as Record<string, string>),
  downloadOptions: {
    quiet: true,
    getProgressCallback: ({ transferred, total }: { transferred: number; total: number | null }) =>
      Promise.resolve(report({ received: transferred, total: total ?? 0 })),
  },
}).catch((error: unknown) => {
  report({ cause: rootCause(error) });
  process.exitCode = 1;
});
