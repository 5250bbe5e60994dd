// The plots of the studies of bowing, for the window and the commands alike.
import { LAW_LABELS, limitLines, type LimitsDiagram } from '../analysis/bowing/limits-study.ts';
import type { WolfStudy } from '../analysis/bowing/wolf-study.ts';
import { namesApart } from '../editing/differences.ts';
import { findDefinition } from '../editing/parameters.ts';
import { withUnit } from '../editing/labels.ts';
import type { NumberDefinition } from '../patch/parameter.ts';
import { nearestNote, noteName } from '../patch/notes.ts';
import { write, type PlotLine } from './drawing.ts';
import type { PlotContent } from './plot.ts';
import { SCHELLENG_LOOKS } from './results.ts';
import { finiteExtent } from './scales.ts';

export function limitsPlot(diagram: LimitsDiagram): PlotContent {
  const { law, speed } = diagram;
  const lines = limitLines(diagram).map((line, i) => ({
    ...line,
    colour: SCHELLENG_LOOKS[i >> 1].colour,
    width: line.style && 3,
  }));
  return {
    x: { label: 'Bow position β', log: true, range: [0.03, 0.185] },
    y: { label: 'Bow force (N)', log: true, range: [0.002, 10] },
    caption: `${LAW_LABELS[law]}, ${100 * speed} cm/s`,
    lines,
    legend: true,
  };
}

export const wolfName = (hz: number): string => `${noteName(nearestNote(hz).note)}, ${Math.round(hz)} Hz`;
export const studyNames = (studies: readonly WolfStudy[]): string[] =>
  namesApart(studies.map(({ given }) => given));

const COLOURS = ['q', 'f'];

export function wolvesPlot(studies: readonly WolfStudy[]): PlotContent {
  const names = studyNames(studies);
  const lines = studies.flatMap(({ notes, predicted, string }, i): PlotLine[] => [
    {
      label: `${names[i]}, ${string} string: played`,
      x: notes.map(({ frequency }) => frequency),
      y: notes.map(({ played }) => played),
      colour: COLOURS[i],
      width: 2,
    },
    {
      label: `${names[i]}: formula`,
      x: predicted.map(({ frequency }) => frequency),
      y: predicted.map((each) => each.predicted),
      colour: COLOURS[i],
      style: 'dashed',
      width: 1,
    },
  ]);
  const { unit } = findDefinition(studies[0].patch, 'exciter.force') as NumberDefinition;
  const [low, high] = finiteExtent(
    lines.map(({ y }) => y),
    true,
  );
  return {
    x: { label: 'Note (Hz)' },
    y: { label: withUnit('Least bow force', unit), log: true, range: [low / 1.2, high * 1.6] },
    lines,
    legend: true,
    paint: (pen, area) =>
      studies.forEach(({ wolves }, i) => {
        for (const { frequency } of wolves)
          write(
            pen,
            `wolf ${Math.round(frequency)}`,
            area.x(frequency),
            area.top + 8 + 13 * i,
            COLOURS[i],
            'center',
          );
      }),
  };
}
