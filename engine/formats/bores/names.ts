// What the name of a column says: its quantity, its unit, which wall it is of, and which way it runs. It knows the words
// of English, French, German, Spanish and Italian.
import { unitNamed, type NamedUnit } from './lengths.ts';

/** `length` may be a position or a chimney, and `size` a radius or a diameter. */
export type Quantity = keyof typeof QUANTITIES;

export interface Name {
  quantity?: Quantity;
  unit?: NamedUnit;
  /** What stands in brackets where a unit would, and is not one. */
  strangeUnit?: string;
  wall?: 'inner' | 'outer';
  /** What it belongs to, where a table of holes also gives the bore. */
  of?: 'bore' | 'hole';
  from?: 'bell' | 'entrance' | 'unknown';
}

/** The first that any word of a name matches wins, so the vaguer ones come last. */
const QUANTITIES = {
  skip: /^(skip|ignore|remarks?|comments?|description|remarques?|bemerkung\w*|kommentar|observaciones|osservazioni|err(or|eur|ore)?|tol(erance)?|uncertainty|sd|std|sigma|fehler|taper|angle|spacing|weight|freq\w*|hz)$/,
  radius: /^(rad(ius|ii|io)?|rayons?|raggio|halbmesser|\w+radius)$/,
  diameter: /^(dia?m?|diamet\w+|\w*durchm\w*|dm|ø|phi|id|od|calibre|calibro)$/,
  circumference: /^(circumference|circonferen(ce|za)|circunferencia|umfang|girth)$/,
  area: /^(area|aire|\w*flache|querschnitt|[cm]?m2|in2)$/,
  chimney:
    /^(chimney|cheminee|\w*kamin\w*|chimenea|camino|height|hauteur|\w*hohe|altura|altezza|thickness|epaisseur|wandstarke|wanddicke|espesor|spessore)$/,
  position:
    /^(pos|posi[ctz]ion[es]?|dist|distan\w+|locations?|station|offset|abs?ci?s+[ae]|ascissa|abstand|entfernung|lage|ort|axial|axis|cote)$/,
  length:
    /^(len|length|long(ueur|itud)?|lunghezza|\w*la?e?nge|depth|profondeur|profundidad|profondita|\w*tiefe)$/,
  size: /^(size|width|taille|largeur|grosse|weite|tamano|ancho|dimensione|larghezza)$/,
  label: /^(label|names?|nom|nombre|nome|bezeichnung|no|nr|num(ber|ero|mer)?|index)$/,
};

const LETTERS: Record<string, Quantity> = {
  r: 'radius',
  ri: 'radius',
  d: 'diameter',
  di: 'diameter',
  x: 'position',
  z: 'position',
  l: 'length',
  h: 'chimney',
  n: 'label',
};
const WORDS = {
  inner: /^(inner|inside|internal|int|interieure?|intern[eoa]|interior|innen\w*|inn?ere[rs]?|lichte[r]?|id)$/,
  outer:
    /^(outer|outside|external|ext|out|exterieure?|extern[eoa]|estern[oa]|exterior|aussere[rs]?|aussen\w*|od)$/,
  bore: /^(bore|perce|bohrung\w*|taladro|cameratura|alesage|canna|tube|pipe|rohr\w*|tubo)$/,
  hole: /^((tone|finger)?holes?|trous?|(ton|griff)?loch\w*|agujeros?|orificios?|for[oi])$/,
  bell: /^(bell|foot|bottom|rim|far|open|outlet|exit|pavillon|pied|patte|bas|sortie|\w*becher\w*|\w*trichter\w*|schallstuck\w*|sturze|fuss\w*|unten|unteren|campana|pabellon|pie|pata|abajo|salida|padiglione|piede|fondo|basso|trombino)$/,
  entrance:
    /^(entrance|top|mouth\w*|reed|tip|barrel|head\w*|start|inlet|input|throat|blowing|upper|embouchure|bec|anche|haut|entree|mundstuck\w*|oben|oberen|eingang|birne|boquilla|embocadura|arriba|entrada|imboccatura|bocchino|ancia|alto|ingresso)$/,
  from: /^(from|depuis|partir|vom|von|ab|desde|dal|dall[ao]?|da)$/,
  to: /^(to|towards?|vers|jusqu\w*|bis|zu[mr]|hacia|hasta|al|alla|verso)$/,
};

function wordsOf(text: string): string[] {
  const plain = text
    .replace(/[Øø⌀∅Φφϕ]/g, ' ø ')
    .replace(/\b([io])[./]d\b\.?/gi, '$1d')
    .replace(/["″”]|''/g, ' inch ')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replaceAll('ß', 'ss')
    .replace(/\b([cm]?m|in)\^2/g, '$12');
  return (plain.match(/\p{L}+\d*/gu) ?? []).map((word) =>
    /^([cm]?m|in)2$/.test(word) ? word : word.replace(/\d+$/, ''),
  );
}

/** "in" is a unit only where it cannot be the English or German word: in brackets, or last. */
function unitIn(text: string, words: readonly string[]): Pick<Name, 'unit' | 'strangeUnit'> {
  const bracketed = [...text.matchAll(/[([]([^)\]]*)[)\]]/g)].map(([, inside]) => inside);
  const scaled = [...bracketed, text.replace(/[([].*[)\]]/, '')].find((part) =>
    /\d\s*\/\s*\d|\/\s*\d|(?<!\p{L})\d\S*\s*\p{L}|[x×]\s*10/u.test(part),
  );
  const units = words.flatMap((word) => unitNamed(word.replace(/2$/, '')) ?? []);
  const sure = words
    .filter((word) => word !== 'in')
    .flatMap((word) => unitNamed(word.replace(/2$/, '')) ?? []);
  const inches = words.at(-1) === 'in' || bracketed.some((inside) => wordsOf(inside).at(-1) === 'in');
  const unit = sure.at(0) ?? (inches ? units.at(0) : undefined);
  const known = (word: string): boolean =>
    [...Object.values(WORDS), ...Object.values(QUANTITIES)].some((each) => each.test(word));
  const strange = unit
    ? scaled
    : bracketed.find((inside) => /\p{L}|\d/u.test(inside) && !wordsOf(inside).some(known));
  return strange === undefined ? { unit } : { strangeUnit: strange.trim() };
}

/** The end that follows "from", or else the one that is not gone "to", or else the only one that is named. */
function originIn(words: readonly string[]): Name['from'] {
  const endAt = (i: number): Name['from'] =>
    WORDS.bell.test(words[i]) ? 'bell' : WORDS.entrance.test(words[i]) ? 'entrance' : undefined;
  const ends = [...words.keys()].filter(endAt);
  const from = words.findIndex((word) => WORDS.from.test(word));
  const to = words.findIndex((word, i) => i > from && WORDS.to.test(word));
  if (from < 0) return ends.length > 0 ? endAt(ends[0]) : undefined;
  const origin = ends.find((i) => i > from && (to < 0 || i < to));
  return origin === undefined ? 'unknown' : endAt(origin);
}

export function readName(text: string): Name {
  const words = wordsOf(text);
  const has = (pattern: RegExp): boolean => words.some((word) => pattern.test(word));
  const { unit, strangeUnit } = unitIn(text, words);
  const from = originIn(words);
  const of = has(WORDS.hole) ? 'hole' : has(WORDS.bore) ? 'bore' : undefined;
  const inward =
    words.includes('in') &&
    (unit !== 'in' || words.filter((word) => unitNamed(word)).length > 1) &&
    /_in|\bin\s*[([]/i.test(text);
  const wall = has(WORDS.outer) ? 'outer' : has(WORDS.inner) || inward ? 'inner' : undefined;
  const spelt = (Object.keys(QUANTITIES) as Quantity[]).find((quantity) => has(QUANTITIES[quantity]));
  const implied: Quantity | undefined =
    from && (has(WORDS.from) || has(WORDS.to))
      ? 'position'
      : has(/^(wall|wand|paroi|pared|parete)$/)
        ? 'chimney'
        : of === 'bore'
          ? 'diameter'
          : wall || (of === 'hole' && unit)
            ? 'size'
            : of === 'hole'
              ? 'label'
              : undefined;
  const lettered = words
    .map((word) => (Object.hasOwn(LETTERS, word) ? LETTERS[word] : undefined))
    .find(Boolean);
  const vague =
    spelt === 'size' && of === 'bore'
      ? 'diameter'
      : (spelt === 'chimney' || spelt === 'length') && implied === 'position'
        ? implied
        : spelt;
  return {
    quantity: vague ?? (implied === 'position' ? implied : (lettered ?? implied)),
    unit,
    strangeUnit,
    wall,
    of,
    from,
  };
}

export interface Clues {
  size?: 'radius' | 'diameter';
  from?: 'bell';
  /** Of positions, of sizes, and of everything. */
  units: Partial<Record<'position' | 'size' | 'all', NamedUnit>>;
}

/** What titles such as "Chanter bore, diameters in mm" say of the table. A clause with a number is about something else. */
export function cluesIn(titles: readonly string[]): Clues {
  const clauses = titles
    .flatMap((title) => title.split(/[,;.]\s|[,;]|\s(?:and|et|und|y|e|-)\s/i))
    .filter((clause) => !/(?<!\p{L})\d/u.test(clause));
  const clues: Clues = { units: {} };
  const sizes = new Set<Clues['size']>();
  for (const clause of clauses) {
    const words = wordsOf(clause).filter((word) => word.length > 2 || word === 'ø');
    const { unit, wall, from } = readName(clause);
    const named = (['radius', 'diameter'] as const).filter((size) =>
      words.some((word) => QUANTITIES[size].test(word)),
    );
    const along = words.some(
      (word) => QUANTITIES.position.test(word) || QUANTITIES.length.test(word.replace(/s$/, '')),
    );
    if (wall !== 'outer') for (const size of named) sizes.add(size);
    if (unit && (unit !== 'm' || /\b(in|en) m|met/i.test(clause)))
      clues.units[named.length > 0 === along ? 'all' : along ? 'position' : 'size'] ??= unit;
    if (from === 'bell' && wordsOf(clause).some((word) => WORDS.from.test(word))) clues.from = from;
  }
  return { ...clues, size: sizes.size === 1 ? [...sizes][0] : undefined };
}
