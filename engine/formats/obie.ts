// The binary files of ObieApp, in which violin makers keep frequency responses. They have no mark of their own, so
// they are known by a header that agrees with the file's length.
import { InputError } from '../errors.ts';

/** Where each field lies, in bytes. `flags` is followed by the number of points. */
const LAYOUTS = [
  { name: '.trf', step: 38, flags: 62, values: 110 },
  { name: '.AvC or .AvR', step: 1, flags: 38, values: 86 },
];
/** The first byte of an average, where it says that it is not a mobility. */
const OTHER_QUANTITIES: Partial<Record<number, string>> = { 0: 'acceleration', 2: 'sound at a microphone' };

/** The response as a text table, or undefined if the file is of another kind. */
export function obieTable(bytes: Uint8Array): string | undefined {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  for (const { name, step, flags, values } of LAYOUTS.filter((layout) => bytes.length > layout.values)) {
    const [spacing, start] = [step, step + 8].map((at) => view.getFloat64(at, true));
    const [complex, count] = [flags, flags + 4].map((at) => view.getFloat32(at, true));
    if (!(
      (complex === 0 || complex === 1) &&
      Number.isInteger(count) &&
      count > 1 &&
      spacing > 1e-3 &&
      spacing < 1e3 &&
      start >= 0 &&
      start < 1e5
    ))
      continue;
    const width = 8 * (1 + complex);
    if (values + count * width > bytes.length)
      throw new InputError(`This ${name} file of ObieApp is cut short: it should have ${count} points.`);
    const other = step === 1 && OTHER_QUANTITIES[bytes[0]];
    if (other)
      throw new InputError(`This file of ObieApp holds ${other}, and a body needs the bridge’s mobility.`);
    const rows = Array.from({ length: count }, (_, k) =>
      [
        start + k * spacing,
        ...[0, 8].slice(0, 1 + complex).map((part) => view.getFloat64(values + k * width + part, true)),
      ].join(),
    );
    return [
      complex ? 'frequency,real admittance,imaginary admittance' : 'frequency,magnitude of admittance',
      ...rows,
    ].join('\n');
  }
  return undefined;
}
