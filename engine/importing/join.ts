// Another exciter or resonator for a patch, set so that the pair sounds.
import { reflectanceOf, type Complex } from '../dsp/complex.ts';
import { modelNamed, modelOf, type Role } from '../editing/models.ts';
import { refinePeak } from '../elements/resonances.ts';
import { InputError } from '../errors.ts';
import type { Instrument } from '../instruments/instrument.ts';
import { instrumentOf, typeOf } from '../instruments/registry.ts';
import { definitionOf } from '../patch/parameter.ts';
import { childOf } from '../patch/paths.ts';
import type { Part, PartSchema, Patch } from '../patch/schema.ts';
import type { Load, Values } from '../port/part.ts';
import { withParts, type Imported } from './imported.ts';
import { setToSound, voiced } from './voicing.ts';

type Pair = Pick<Patch, Role>;

function partsOf(pair: Pair & { name?: string }): NonNullable<Instrument['parts']> {
  const { parts } = instrumentOf(pair);
  if (!parts)
    throw new InputError(
      `"${pair.name}" is not blown or bowed, so its parts cannot be exchanged. Start from clarinet, violin or flute.`,
    );
  return parts;
}

const fieldsOf = (pair: Pair, role: Role): Record<string, object> =>
  (partsOf(pair)[role].schemas.find((schema) => typeOf(schema) === pair[role].type) as PartSchema).shape;

/** Parameters that two models define as one carry over. Lengths do not, because it is the note that is kept. */
function carried(patch: Patch, role: Role, to: Part): Values {
  if (patch[role].type === to.type && role === 'exciter') return {};
  const joined = { ...patch, [role]: to };
  const chosenByMenu = (partsOf(joined)[role].variants ?? []).flatMap(({ part }) =>
    part.type === to.type ? Object.keys(part) : [],
  );
  const shared = Object.entries(fieldsOf(joined, role)).filter(([key, field]) => {
    const definition = definitionOf(field);
    const isLength = definition?.kind === 'number' && definition.unit === 'samples';
    return definition && !isLength && !chosenByMenu.includes(key) && fieldsOf(patch, role)[key] === field;
  });
  return Object.fromEntries(shared.map(([key]) => [key, childOf(patch[role], key)]));
}

/** Another exciter, at values with which it sounds on the patch's resonator. */
export function withExciter(patch: Patch, name: string): Imported {
  const { part } = modelNamed('exciter', name);
  const before = partsOf(patch);
  if (modelOf(patch, 'exciter')?.name === name) return { patch, notes: [] };
  const kept = carried(patch, 'exciter', part);
  const swapped = withParts(patch, { exciter: { ...kept, ...part } });
  const { exciter, resonator, port, load } = partsOf(swapped.patch);
  const adapted = resonator.adapt?.(patch.resonator, port(swapped.patch), before.port(patch));
  const built = exciter.sized?.(swapped.patch.exciter, port(swapped.patch));
  const joined = withParts(swapped.patch, {
    exciter: { ...swapped.patch.exciter, ...built },
    resonator: { ...patch.resonator, ...adapted?.values },
  }).patch;

  // Lips stay near the note that other lips were playing. Anything else takes the first resonance.
  const near = exciter.ownFrequency?.(joined.exciter) && before.exciter.ownFrequency?.(patch.exciter);
  const target = load(joined, near ?? 0);
  const starts = exciter.starts(joined.exciter, target);
  const set = setToSound(
    joined,
    Object.keys(kept).length > 0 ? [{ ...starts[0], ...kept }, ...starts] : starts,
    target.frequency,
  );
  return { patch: set.patch, notes: [...swapped.notes, ...(adapted ? [adapted.note] : []), ...set.notes] };
}

/** An exciter's own mouth flattens any resonator alike, so a new one is made for the old one's own resonance. */
function withoutMouth(patch: Patch): Load {
  const load = partsOf(patch).load(patch);
  if (!load.port.hasMouth) return load;
  const own = (hz: number): Complex => reflectanceOf(load.impedance(hz));
  return { ...load, frequency: refinePeak(own, load.frequency, 1.4 * load.frequency).frequency };
}

/** Another resonator for the same note. The exciter keeps its values if it sounds with them, or if this is a copy. */
export function withResonator(patch: Patch, name: string): Imported {
  const { part } = modelNamed('resonator', name);
  const load = withoutMouth(patch);
  if (modelOf(patch, 'resonator')?.name === name) return { patch, notes: [] };
  const { start, copies = [] } = partsOf({ ...patch, resonator: part }).resonator;
  const joined = withParts(patch, {
    resonator: { ...start(name, load), ...carried(patch, 'resonator', part), ...part },
  });
  return voiced({ ...joined, voicing: copies.includes(name) ? 'level' : 'exciter' });
}

export const withModel = (patch: Patch, role: Role, name: string): Imported =>
  (role === 'exciter' ? withExciter : withResonator)(patch, name);
