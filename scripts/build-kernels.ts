// Finds every `state.ts` and `*.as.ts` in the engine, and writes engine/kernels/generated/: the accessors of each
// declaration, a step for each pair of exciter and resonator, and the compiled kernels with their signatures.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type { Declaration } from '../engine/kernels/declaration.ts';
import { assemblyClasses, typeScriptClass } from './kernels/accessors.ts';

const GENERATED = 'engine/kernels/generated';
const COMPILER = 'node_modules/assemblyscript/bin/asc.js';
const BINARY = `${GENERATED}/kernels.wasm`;
const OPTIONS =
  '-O3 --noAssert --runtime stub --enable simd,threads ' +
  '--importMemory --sharedMemory --initialMemory 16 --maximumMemory 16384';

rmSync(GENERATED, { recursive: true, force: true });
const files = readdirSync('engine', { recursive: true, encoding: 'utf8' })
  .map((path) => path.replaceAll('\\', '/'))
  .sort();
mkdirSync(GENERATED);

const write = (name: string, ...lines: string[][]): void =>
  writeFileSync(
    `${GENERATED}/${name}`,
    `// Written by scripts/build-kernels.ts.\n${lines.flat().join('\n')}\n`,
  );

const declared: { file: string; constant: string; declaration: Declaration }[] = [];
for (const file of files.filter((path) => path.endsWith('/state.ts'))) {
  const exported = (await import(pathToFileURL(`engine/${file}`).href)) as Record<string, Declaration>;
  for (const [constant, declaration] of Object.entries(exported))
    if (declaration.state) declared.push({ file, constant, declaration });
}
const declarations = declared.map(({ declaration }) => declaration);

write(
  'records.ts',
  [
    "import type { Arena } from '../arena.ts';",
    "import type { Declaration } from '../declaration.ts';",
    "import { KernelArray, KernelRecord, RecordList } from '../record.ts';",
  ],
  declared.map(({ file, constant }) => `import { ${constant} } from '../../${file}';`),
  declared.map(({ declaration, constant }) => typeScriptClass(declaration, constant)),
);

const sources = files
  .filter((path) => path.endsWith('.as.ts'))
  .map((file) => ({ from: `'../../${file.slice(0, -3)}'`, text: readFileSync(`engine/${file}`, 'utf8') }));
const found = (pattern: RegExp): { from: string; match: RegExpExecArray }[] =>
  sources.flatMap(({ from, text }) => [...text.matchAll(pattern)].map((match) => ({ from, match })));

const behaviours = found(/^export class (\w+) extends \1State/gm);
const imports = behaviours.map(({ from, match }) => `import { ${match[1]} } from ${from};`);
const classOf = ({ name }: Declaration): string =>
  behaviours.some(({ match }) => match[1] === name) ? name : `${name}State`;
write(
  'records.as.ts',
  ["import { Numbers } from '../arrays.as';", ...imports],
  declarations.map((declaration) => assemblyClasses(declaration, classOf)),
);

const named = (role: Declaration['role']): string[] =>
  declarations.filter((declaration) => declaration.role === role).map(({ name }) => name);
const pairs = named('exciter').flatMap((exciter) =>
  named('resonator').flatMap((resonator) => {
    const parts = `port: Port, exciter: ${exciter}, resonator: ${resonator}`;
    const types = `<${exciter}, ${resonator}>(port, exciter, resonator`;
    return [
      `export function play${exciter}On${resonator}(${parts}, start: i32, end: i32, gliding: bool): void { play${types}, start, end, gliding); }`,
      `export function lead${exciter}On${resonator}(${parts}, start: i32, end: i32, impedance: f64): void { lead${types}, start, end, impedance); }`,
    ];
  }),
);
// Generic functions are for other kernels alone.
const functions = found(/^export function (\w+)\(([^)]*)\): (\w+)/gm);
write(
  'index.as.ts',
  ["import { lead, play } from '../../port/step.as';", ...imports],
  functions.map(({ from, match }) => `export { ${match[1]} } from ${from};`),
  pairs,
);

// In a process of its own, because this script's TypeScript loader would take long over the compiler's bulk.
const compiling = [COMPILER, `${GENERATED}/index.as.ts`, '-o', BINARY, ...OPTIONS.split(' ')];
if (spawnSync(process.execPath, compiling, { stdio: 'inherit' }).status !== 0) process.exit(1);

/** From outside, a record is its address. */
function outerType(type: string): string {
  if (/^[A-Z]/.test(type)) return `Address<'${type.replace(/State$/, '')}'>`;
  return type === 'void' ? type : type === 'bool' ? 'boolean' : 'number';
}

const signatures = functions.map(({ match: [, name, parameters, result] }) => {
  const typed = [...parameters.matchAll(/(\w+): (\w+)/g)].map(
    ([, key, type]) => `${key}: ${outerType(type)}`,
  );
  return `  ${name}: (${typed.join(', ')}) => ${outerType(result)};`;
});
write(
  'kernels.ts',
  ["import type { Address } from '../arena.ts';", 'export interface Kernels {', ...signatures, '}'],
  [`export const KERNELS_BASE64: string = '${readFileSync(BINARY, 'base64')}';`],
);
