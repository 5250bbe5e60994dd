/** Something the user gave us is wrong. The message names the cause and is fit to show as it is. */
export class InputError extends Error {
  override name = 'InputError';
}

/** The input was valid, but the computation has no answer to give. The message says what was tried. */
export class ComputationError extends Error {
  override name = 'ComputationError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
