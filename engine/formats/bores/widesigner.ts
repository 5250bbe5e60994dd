// The instrument and tuning files of WIDesigner (Kort, Lefebvre & Patkau).
import { DOMParser, onErrorStopParsing, type Element } from '@xmldom/xmldom';
import { curveAt, type Handle } from '../../curves/spline.ts';
import { rounded } from '../../dsp/math.ts';
import { InputError, messageOf } from '../../errors.ts';
import { checkCount, LIMITS } from '../../limits.ts';
import { MOST_HOLES, type Fingering, type Hole } from '../../parts/bore/geometry.ts';
import { nearestNote, noteName } from '../../patch/notes.ts';
import { excerpt } from '../text.ts';
import { MILLIMETRES, tidy, unitNamed } from './lengths.ts';
import { holeFault } from './plausibility.ts';

/** A bore of the most points has three tags for each, opened and closed. */
const MOST_TAGS = 7 * LIMITS.points;
const REEDS = { singleReed: 'a reed', doubleReed: 'a double reed', lipReed: 'lips' };

/** In millimetres, under the names of the jet's parameters, with the length of closed tube above it. */
export interface Mouth {
  jet: { windowLength: number; windowWidth: number; windowHeight?: number; flueHeight?: number };
  cavity: number;
}

export const isXml = (text: string): boolean => /^\s*<[?!a-z]/i.test(text);

/** "instrument" or "tuning", for a WIDesigner file. */
export const xmlRootOf = (text: string): string | undefined =>
  isXml(text) ? /<(?:\w+:)?(\w+)[\s>]/.exec(text.slice(0, 5000).replace(/<!--.*?-->/gs, ''))?.[1] : undefined;

function rootOf(text: string, wanted: 'instrument' | 'tuning'): Element {
  const name = xmlRootOf(text);
  if (name === 'tuning' && wanted === 'instrument')
    throw new InputError(
      'This is a WIDesigner tuning. Import it as the fingering chart (--chart), after its instrument.',
    );
  if (name === 'instrument' && wanted === 'tuning')
    throw new InputError(
      'This is a WIDesigner instrument. Import it as the bore (--bore); its tuning file is the chart.',
    );
  if (name !== wanted)
    throw new InputError(
      `This is an XML file of the kind ${excerpt(name ?? '')}. Of XML, only WIDesigner’s instruments and tunings can be read.`,
    );
  if (/<!DOCTYPE/i.test(text))
    throw new InputError('The file declares a document type, which WIDesigner’s files do not.');
  checkCount(text.split('<', MOST_TAGS + 2).length - 1, MOST_TAGS, 'tags');
  try {
    return new DOMParser({ onError: onErrorStopParsing }).parseFromString(text.trim(), 'text/xml')
      .documentElement as Element;
  } catch (error) {
    const cause = /"(.*)" caused/.exec(messageOf(error))?.[1] ?? messageOf(error).split('\n')[0];
    throw new InputError(
      `The XML is damaged: ${cause.slice(0, 120).replace(/\s+/g, ' ').replaceAll('undefined', '?')}.`,
    );
  }
}

const childrenOf = (parent: Element | undefined, name: string): Element[] =>
  [...(parent?.childNodes ?? [])].filter(
    (node): node is Element => node.nodeType === node.ELEMENT_NODE && node.localName === name,
  );

const textOf = (parent: Element | undefined, name: string): string =>
  childrenOf(parent, name).at(0)?.textContent?.trim() ?? '';

function numberOf(parent: Element, name: string): number {
  const text = textOf(parent, name);
  if (text && Number.isFinite(Number(text))) return Number(text);
  throw new InputError(
    `Line ${parent.lineNumber}: the ${name} of this ${parent.localName} ${text ? `is ${excerpt(text)}, not a number` : 'is missing'}.`,
  );
}

/** Labels must differ, and a file's often do not. */
function distinct(labels: readonly string[], otherwise: (index: number) => string): string[] {
  const taken = new Set<string>();
  return labels.map((own, i) => {
    const repeated = labels.indexOf(own) !== labels.lastIndexOf(own);
    const base = (own && !repeated ? own : otherwise(i) || own).slice(0, 54);
    let label = base;
    for (let copy = 2; taken.has(label); copy++) label = `${base} (${copy})`;
    taken.add(label);
    return label;
  });
}

export function readInstrument(text: string): {
  profile: Handle[];
  holes: Hole[];
  mouth?: Mouth;
  notes: string[];
} {
  const root = rootOf(text, 'instrument');
  const unit = unitNamed(textOf(root, 'lengthType').toLowerCase());
  if (!unit)
    throw new InputError(
      `The lengthType is ${excerpt(textOf(root, 'lengthType'))}, and must be mm, cm, m, in or ft.`,
    );
  const lengthOf = (parent: Element, name: string): number =>
    tidy(numberOf(parent, name) * MILLIMETRES[unit]);
  const points = childrenOf(root, 'borePoint')
    .map((point): Handle => [lengthOf(point, 'borePosition'), lengthOf(point, 'boreDiameter') / 2])
    .sort((a, b) => a[0] - b[0]);
  if (points.length < 2) throw new InputError('A bore needs at least two points.');
  checkCount(points.length, LIMITS.points, 'points in a bore');

  const notes: string[] = [];
  const mouthpiece = childrenOf(root, 'mouthpiece').at(0);
  const start = Math.max(points[0][0], mouthpiece ? lengthOf(mouthpiece, 'position') : -Infinity);
  const above = start - points[0][0];
  if (start >= points[points.length - 1][0])
    throw new InputError('The mouthpiece lies beyond the end of the bore.');
  const profile: Handle[] =
    above > 0 ? [[start, tidy(curveAt(points, start))], ...points.filter(([x]) => x > start)] : points;
  const [fipple, hole] = ['fipple', 'embouchureHole'].map((name) => childrenOf(mouthpiece, name).at(0));
  const stated = (parent: Element, name: string, as: string): object =>
    textOf(parent, name) ? { [as]: lengthOf(parent, name) } : {};
  // Above a whistle's edge lies only its window. Of a flute's hole, the lip leaves as much open as the jet is long.
  const mouth: Mouth | undefined = fipple
    ? {
        jet: {
          windowLength: lengthOf(fipple, 'windowLength'),
          windowWidth: lengthOf(fipple, 'windowWidth'),
          ...stated(fipple, 'windowHeight', 'windowHeight'),
          ...stated(fipple, 'windwayHeight', 'flueHeight'),
        },
        cavity: tidy(Math.max(0, above - lengthOf(fipple, 'windowLength'))),
      }
    : hole && {
        jet: {
          windowLength: Math.min(lengthOf(hole, 'width'), lengthOf(hole, 'airstreamLength')),
          windowWidth: lengthOf(hole, 'length'),
          windowHeight: lengthOf(hole, 'height'),
          ...stated(hole, 'airstreamHeight', 'flueHeight'),
        },
        cavity: tidy(above),
      };
  if (above > 0 && !mouth)
    notes.push(`The bore starts at the mouthpiece, and the ${rounded(above)} mm above it were left out.`);
  const reed = Object.entries(REEDS).find(([name]) => childrenOf(mouthpiece, name).length > 0);
  if (reed) notes.push(`The file describes ${reed[1]}, whose sizes are not used.`);

  const elements = childrenOf(root, 'hole').sort(
    (a, b) => numberOf(a, 'borePosition') - numberOf(b, 'borePosition'),
  );
  checkCount(elements.length, MOST_HOLES, 'holes');
  const labels = distinct(
    elements.map((hole) => textOf(hole, 'name')),
    (i) => `hole${i + 1}`,
  );
  const holes = elements.map((element, i): Hole => {
    const [position, diameter, chimney] = ['borePosition', 'diameter', 'height'].map((name) =>
      lengthOf(element, name),
    );
    const hole = { label: labels[i], opening: 1, position, radius: diameter / 2, chimney };
    const problem = holeFault(hole, profile, `The file’s unit is ${unit}`);
    if (problem) throw new InputError(`Line ${element.lineNumber}: ${problem}.`);
    return hole;
  });
  if (elements.some((hole) => childrenOf(hole, 'key').length > 0))
    notes.push('The keys over the holes were left out.');
  return { profile, holes, mouth, notes };
}

/** A fingering lists the holes in their order from the entrance. */
export function readTuning(text: string, holes: readonly Hole[]): { chart: Fingering[]; notes: string[] } {
  const fingerings = childrenOf(rootOf(text, 'tuning'), 'fingering');
  if (fingerings.length === 0) throw new InputError('The tuning has no fingerings.');
  checkCount(fingerings.length, 500, 'fingerings');
  const order = [...holes.keys()].sort((a, b) => holes[a].position - holes[b].position);
  const sounded = fingerings.map((fingering) => childrenOf(fingering, 'note').at(0));
  const names = sounded.map((note) => textOf(note, 'name'));
  const labels = distinct(names, (i) => {
    const hz = Number(textOf(sounded[i], 'frequency'));
    return hz > 0 && hz < 20_000 ? noteName(nearestNote(hz, 440).note) : names[i] || `fingering ${i + 1}`;
  });
  const isOpen = ({ textContent, lineNumber }: Element): boolean => {
    const word = textContent?.trim() ?? '';
    if (!/^(true|false|[01])$/.test(word))
      throw new InputError(`Line ${lineNumber}: ${excerpt(word)} is neither true nor false.`);
    return word === 'true' || word === '1';
  };
  const chart = fingerings.map((fingering, i): Fingering => {
    const open = childrenOf(fingering, 'openHole').map(isOpen);
    if (open.length !== holes.length)
      throw new InputError(
        `Line ${fingering.lineNumber}: the fingering ${excerpt(labels[i])} has ${open.length} holes, but the bore has ${holes.length}.`,
      );
    const [target, lowest, highest] = ['', 'Min', 'Max'].map((end) =>
      Number(textOf(sounded[i], `frequency${end}`)),
    );
    const pitch = target || tidy(Math.sqrt(lowest * highest));
    const stopped = childrenOf(fingering, 'openEnd').some((end) => !isOpen(end));
    return {
      label: labels[i],
      openings: holes.map((_, hole) => Number(open[order.indexOf(hole)])),
      ...(pitch > 0 && pitch < 20_000 && { pitch }),
      ...(stopped && { bell: 0 }),
    };
  });
  const renamed = labels.some((label, i) => label !== names[i]);
  return {
    chart,
    notes: renamed ? ['Notes that share a name were named by their frequencies instead.'] : [],
  };
}
