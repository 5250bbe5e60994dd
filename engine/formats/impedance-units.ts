// The unit that a header gives an impedance.

/** An acoustic ohm of the CGS system, in Pa·s/m³. */
const CGS_OHM = 1e5;
/** No tube's wave impedance is fewer Pa·s/m³ than this. */
const LEAST_SI = 1e4;
const PREFIXES: Record<string, number> = {
  g: 1e9,
  giga: 1e9,
  m: 1e6,
  meg: 1e6,
  mega: 1e6,
  k: 1e3,
  kilo: 1e3,
};
const UNIT =
  /(?<![a-z])(giga|mega?|kilo|[gmk])?[ -]?(?:acoustic[ -])?(pa(?![a-rt-z])|ohms?|ω|n[ .·*]?s[ .·*]?\/?m|kg[ .·*/(]+[ms]|dyn)/;

/** Pa·s/m³ for each of the file's units, with a name for it. `typical` is the size of its values. */
export function impedanceUnit(
  names: readonly string[],
  typical: number,
): { scale: number; name: string } | undefined {
  const text = names.join(' ').normalize('NFKC').toLowerCase().replaceAll('_', ' ');
  const [, prefix = '', unit] = UNIT.exec(text) ?? [];
  if (!unit || /\/\s*z[c0]\b|normali[sz]ed/.test(text)) return undefined;
  const power = /10\s*\^\s*(\d)|1e\+?0?(\d)/.exec(text);
  const scale = (PREFIXES[prefix] ?? 1) * 10 ** Number(power?.[1] ?? power?.[2] ?? 0);
  const cgs =
    unit === 'dyn' ||
    /cgs/.test(text) ||
    (/ohm|ω/.test(unit) && !/\b(si|mks)\b/.test(text) && typical * scale < LEAST_SI);
  if (cgs) return { scale: scale * CGS_OHM, name: 'CGS acoustic ohms' };
  return { scale, name: `${{ 1: '', 1e3: 'k', 1e6: 'M', 1e9: 'G' }[scale] ?? `${scale} `}Pa·s/m³` };
}
