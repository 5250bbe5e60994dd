// What a dropped table most likely is. The dialog opens on that, and the user has the last word.
import { SHEET_NAMES } from '../../engine/formats/bores/files.ts';
import { xmlRootOf } from '../../engine/formats/bores/widesigner.ts';
import { readImpedance } from '../../engine/formats/impedance-table.ts';
import { listsModes } from '../../engine/formats/modes-table.ts';
import { tableSource } from '../../engine/formats/tables/source.ts';
import { readTable } from '../../engine/formats/tables/table.ts';
import { hasBore } from '../../engine/parts/bore/geometry.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import { KINDS, type Kind } from './import-kinds.ts';
import type { TableFile } from './opening.svelte.ts';

/** The first that fits wins. */
const CLUES: [Kind, RegExp][] = [
  ['targets', /target/i],
  ['chart', /chart|fingering|doigt|grifftab|digitaci|diteggiat/i],
  ['holes', /hole|chimney|trous|l[oö]cher|agujeros|chemin[ée]e|kamin/i],
  ['body', /mobility|bridge|violin|viola|cello|per_s_per_n/i],
  ['modes', /modes|modal|pole|residue|quality/i],
  ['impedance', /impedance|freq|\bhz\b/i],
  ['reflection', /reflection|\btime|r\(t\)/i],
  ['bore', /bore|radius|rayon|raggio|di[aá]m|durchm|perce|bohrung|ø|\b[io]d\b|geom|\.ow\b|! *unit/i],
  ['curve', /curve|flow|friction|f\(q\)/i],
];

const hinted = (text: string): Kind[] => CLUES.filter(([, clue]) => clue.test(text)).map(([kind]) => kind);

function succeeds(attempt: () => unknown): boolean {
  try {
    attempt();
    return true;
  } catch {
    return false;
  }
}

/** The longest of the chart's labels that stands as a word in a file's name. */
export function guessFingering(patch: Patch, { name }: TableFile): string | undefined {
  const words = (text: string): string =>
    ` ${text
      .replaceAll('♯', '#')
      .replaceAll('♭', 'b')
      .replace(/[\s_.-]+/g, ' ')} `;
  const labels = hasBore(patch) ? patch.resonator.chart.map(({ label }) => label) : [];
  return labels.filter((label) => words(name).includes(words(label))).sort((a, b) => b.length - a.length)[0];
}

/** From the file's name, then from its first lines, then from its number of columns. */
export function guessKind(patch: Patch, { name, bytes }: TableFile, inWorkshop: boolean): Kind {
  const { text, sheet = '' } = tableSource(bytes, {}, SHEET_NAMES.bore);
  const root = xmlRootOf(text);
  if (root) return root === 'tuning' ? 'chart' : 'bore';
  const reads = (kind: Kind): boolean =>
    // Fitting and converting are slow, and add nothing to the guess.
    succeeds(() =>
      kind === 'impedance' ? listsModes(text) || readImpedance(text) : KINDS[kind].read(patch, bytes, {}),
    );
  const fromHead = hinted(text.slice(0, 400));
  const isWide = succeeds(() => readTable(text, { columns: 3, dropMissing: true }));
  const plain: Kind = isWide ? 'impedance' : hasBore(patch) ? 'bore' : 'curve';
  const likely: Kind[] = [...fromHead, plain, 'bore', 'chart'];
  const [named] = [...hinted(sheet), ...hinted(name)].filter(
    (each) => each !== 'body' || reads(each) || /admittance|mobility/i.test(name),
  );
  const kind = named ?? likely.find(reads) ?? likely[0];
  if (kind !== 'impedance') return kind;
  if (reads('body')) return 'body';
  // Modes can be read and edited, so they come first, unless there is a bore to compare the measurement with.
  return hasBore(patch) && reads('overlay') ? (inWorkshop ? 'measurement' : 'overlay') : 'modes';
}
