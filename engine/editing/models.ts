// The exciters and resonators that the Model menus offer.
import { InputError } from '../errors.ts';
import { EXCITERS, instrumentOf, RESONATORS, typeOf } from '../instruments/registry.ts';
import type { Part, Patch } from '../patch/schema.ts';
import type { Choice, Exciter, Resonator } from '../port/part.ts';

export const ROLES = ['exciter', 'resonator'] as const;
export type Role = (typeof ROLES)[number];

function choicesOf({ schemas, variants = [] }: Exciter | Resonator): Choice[] {
  return schemas.flatMap((schema): Choice[] => {
    const type = typeOf(schema);
    const own = variants.filter(({ part }) => part.type === type);
    const matches = (spec: Part): boolean =>
      spec.type === type && !variants.some((variant) => variant.matches(spec));
    return [{ name: type, label: schema.description ?? type, part: { type }, matches }, ...own];
  });
}

const grouped = (parts: readonly (Exciter | Resonator)[]): { title: string; choices: Choice[] }[] =>
  [...new Set(parts.map(({ title }) => title))].map((title) => ({
    title,
    choices: parts.filter((part) => part.title === title).flatMap(choicesOf),
  }));

/** Under their parts' headings. */
export const MODELS: Record<Role, { title: string; choices: Choice[] }[]> = {
  exciter: grouped(EXCITERS),
  resonator: grouped(RESONATORS),
};

const allOf = (role: Role): Choice[] => MODELS[role].flatMap(({ choices }) => choices);

export const modelNames = (role: Role): string[] => allOf(role).map(({ name }) => name);

/** Undefined for an instrument that has no port. */
export const modelOf = (patch: Patch, role: Role): Choice | undefined =>
  instrumentOf(patch).parts && allOf(role).find(({ matches }) => matches(patch[role]));

export function modelNamed(role: Role, name: string): Choice {
  const choice = allOf(role).find((each) => each.name === name);
  if (!choice)
    throw new InputError(`There is no ${role} "${name}". Choose from ${modelNames(role).join(', ')}.`);
  return choice;
}
