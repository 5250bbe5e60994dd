// Compiles the kernels and embeds them, with their signatures, in a module. The engine then needs no file access.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';

const SOURCE = 'engine/kernels/assembly';
const COMPILER = 'node_modules/assemblyscript/bin/asc.js';
const BINARY = 'node_modules/.cache/oscillarium/kernels.wasm';
const OPTIONS =
  '-O3 --noAssert --runtime stub --enable simd,threads ' +
  '--importMemory --sharedMemory --initialMemory 16 --maximumMemory 8192';

// In a process of its own, because this script's TypeScript loader would take long over the compiler's bulk.
execFileSync(process.execPath, [COMPILER, `${SOURCE}/index.ts`, '-o', BINARY, ...OPTIONS.split(' ')], {
  stdio: 'inherit',
});

/** From outside, every argument is a number: a value, a flag or an address. */
const signatures = readdirSync(SOURCE)
  .flatMap((file) => [
    ...readFileSync(`${SOURCE}/${file}`, 'utf8').matchAll(/^export function (\w+)\(([^)]*)\): (\w+)/gm),
  ])
  .map(([, name, parameters, result]) => {
    const names = [...parameters.matchAll(/(\w+):/g)].map(([, parameter]) => `${parameter}: number`);
    return `  ${name}: (${names.join(', ')}) => ${result === 'void' ? 'void' : 'number'};`;
  });

writeFileSync(
  'engine/kernels/compiled.ts',
  `// Written by scripts/build-kernels.ts.
export interface Kernels {
${signatures.join('\n')}
}
export const KERNEL_BYTES: number[] = [${readFileSync(BINARY).join(',')}];
`,
);
