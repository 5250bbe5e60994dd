import { resolve } from 'node:path';
import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'electron-vite';

const at = (path: string): string => resolve(import.meta.dirname, path);

export default defineConfig({
  main: {
    build: {
      // The same files run in Electron and in plain Node. Snapshots name fields, so they must not be minified.
      target: 'node20',
      minify: false,
      rollupOptions: {
        input: {
          cli: at('main/cli/index.ts'),
          desktop: at('main/desktop/index.ts'),
          library: at('engine/index.ts'),
          'engine-thread': at('main/audio/engine-thread.ts'),
          'recorder-thread': at('main/sessions/recorder-thread.ts'),
          'tuner-thread': at('main/playing/tuner-thread.ts'),
          'progress-thread': at('main/cli/progress-thread.ts'),
          'device-finder': at('main/audio/device-finder.ts'),
          'electron-download': at('main/cli/electron-download.ts'),
          'job-thread': at('main/jobs/job-thread.ts'),
        },
        preserveEntrySignatures: 'strict',
      },
    },
  },
  preload: {
    build: {
      // A sandboxed preload must be one CommonJS file.
      rollupOptions: {
        input: { index: at('preload/index.ts') },
        output: { format: 'cjs', entryFileNames: '[name].cjs' },
      },
    },
  },
  renderer: {
    root: at('renderer'),
    plugins: [svelte({ configFile: at('svelte.config.js') })],
    build: {
      // The browser host serves this to any current browser, and the content security policy forbids inlined files.
      target: 'es2023',
      minify: true,
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 1500,
      outDir: at('out/renderer'),
      rollupOptions: { input: at('renderer/index.html') },
    },
  },
});
