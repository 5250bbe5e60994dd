// The state of what lives outside the kernels is declared too, as a schema with a version.
import { z } from 'zod';
import { refuseState, type Depth } from '../kernels/snapshot.ts';

export const versioned = <Shape extends z.ZodRawShape>(
  version: number,
  shape: Shape,
): z.ZodObject<Shape & { version: z.ZodLiteral<number> }> =>
  z.object({ ...shape, version: z.literal(version) });

/** `place` names the state in a refusal. An image comes straight from this program, and is taken as it is. */
export function readState<Schema extends z.ZodType>(
  schema: Schema,
  saved: unknown,
  place: string,
  depth: Depth = 'state',
): z.output<Schema> {
  if (depth === 'image') return saved as z.output<Schema>;
  const result = schema.safeParse(saved);
  if (!result.success)
    refuseState(`${[place, ...result.error.issues[0].path].join('.')} is missing or damaged`);
  return result.data;
}
