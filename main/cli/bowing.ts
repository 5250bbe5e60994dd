// The studies of bowing: schelleng and wolves.
import type { Command } from 'commander';
import {
  LAW_LABELS,
  LAWS,
  limitRows,
  limitsStudy,
  POSITIONS,
  SPEEDS,
} from '../../engine/analysis/bowing/limits-study.ts';
import { wolfStudy } from '../../engine/analysis/bowing/wolf-study.ts';
import { rounded } from '../../engine/dsp/math.ts';
import { titleOf } from '../../engine/editing/labels.ts';
import { isPreset } from '../../engine/editing/presets.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import { limitsPlot, studyNames, wolfName, wolvesPlot } from '../../engine/plotting/bowing.ts';
import { stackedItems, type Sheet } from '../../engine/plotting/sheet.ts';
import { FIGURE_KINDS, takesFigure, wantsFigure, writeFigure, type FigureOptions } from './figure-file.ts';
import { fileStem, loadPatch, takesPatch, type PatchOptions } from './options.ts';
import { showingProgress } from './progress.ts';
import { writeRows } from './rows.ts';
import { checkExtension, extensionOf, say } from './terminal.ts';

type BowingOptions = PatchOptions & FigureOptions & { beside?: string };

function isDrawn(command: string, options: BowingOptions): boolean {
  checkExtension(options.output, command, '.csv', '.json', ...FIGURE_KINDS);
  return wantsFigure(options);
}

function schelleng(source: string, options: BowingOptions): Promise<void> {
  const drawn = isDrawn('schelleng', options);
  const patch = loadPatch(source, options);
  const diagrams = limitsStudy(patch, showingProgress('Bowing'));
  for (const { law, speed, limit, constant, measured, verdict } of diagrams.flatMap(limitRows))
    say(
      `${LAW_LABELS[law]}, ${100 * speed} cm/s, ${limit} force: ${rounded(constant, 2)} kg/s, which ${verdict === 'agrees' ? 'agrees with' : 'misses'} the ${measured} measured on a steel D string.`,
    );
  if (!drawn)
    return writeRows(
      diagrams.flatMap(({ law, speed, limits }) =>
        limits.map((each, i) => ({ law, speed, position: POSITIONS[i], ...each })),
      ),
      options,
    );
  const items: Sheet['items'] = diagrams.map((diagram, i) => ({
    plot: { ...limitsPlot(diagram), legend: i % SPEEDS.length === 0 },
    place: [
      LAWS.indexOf(diagram.law) / LAWS.length,
      (i % SPEEDS.length) / SPEEDS.length,
      1 / LAWS.length,
      1 / SPEEDS.length,
    ],
  }));
  return writeFigure(options, { title: `Limits of bow force of ${titleOf(patch)}`, items });
}

function wolves(source: string, options: BowingOptions): Promise<void> {
  const drawn = isDrawn('wolves', options);
  const withBody = (body?: string): Patch => {
    const patch = loadPatch(source, { ...options, body });
    return body === undefined ? patch : { ...patch, name: fileStem(body) };
  };
  const other = (name: string): Patch =>
    isPreset(name) || extensionOf(name) === '.json' ? loadPatch(name, {}) : withBody(name);
  const patches = [withBody(options.body), ...(options.beside === undefined ? [] : [other(options.beside)])];
  const studies = patches.map((patch) => wolfStudy(patch, showingProgress('Bowing')));
  const names = studyNames(studies);
  studies.forEach(({ wolves: found, string }, i) =>
    say(
      `${names[i]}, on its ${string} string: ${found.length > 0 ? `wolves at ${found.map(({ frequency }) => wolfName(frequency)).join('; ')}` : 'no wolf'}.`,
    ),
  );
  if (drawn)
    return writeFigure(options, {
      title: 'Least bow force against the note',
      items: stackedItems([wolvesPlot(studies)]),
    });
  return writeRows(
    studies.flatMap((study, i) =>
      study.notes.map((note) => ({ violin: names[i], ...note, wolf: Number(study.wolves.includes(note)) })),
    ),
    options,
  );
}

export function addBowing(program: Command): void {
  const study = (name: string, description: string): Command =>
    takesFigure(takesPatch(program.command(name).description(description)), 'a .csv or .json file');
  study('schelleng', 'the limits of bow force, found by changing it slowly, beside measured ones').action(
    schelleng,
  );
  study('wolves', 'the least bow force against the note, and the wolf notes')
    .option('--beside <violin>', 'a second violin: a preset, a patch file or a bridge admittance')
    .action(wolves);
}
