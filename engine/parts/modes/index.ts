// A resonator that is a sum of complex modes: from a table, or fitted to an impedance.
import { impedanceOf, reflectanceOf } from '../../dsp/complex.ts';
import { spaced } from '../../dsp/math.ts';
import { balancedLevel, startingRadiation } from '../../elements/radiation.ts';
import { LOWEST_PLAYED_HZ } from '../../elements/resonances.ts';
import { tuneHighPass } from '../../elements/signals/filters.ts';
import { ModesState } from '../../kernels/generated/records.ts';
import type { Load, Resonator, Values } from '../../port/part.ts';
import type { Port } from '../../port/port.ts';
import { setModes } from './coefficients.ts';
import { fitModes } from './fit.ts';
import { modalImpedance, playedFrequency } from './impedance.ts';
import { modesSchema, type Modes } from './schema.ts';

/** Another resonator is copied up to here, or half its rate, at this many frequencies. */
const COPIED = { from: 10, to: 8000, rows: 1600 };
/** A lossless peak has no height or Q to fit, so |r̂| is held to this, which gives a height of 1,000. */
const MOST_REFLECTED = 0.998;

function start(_: string, { port, impedance }: Load): Values {
  const frequencies = spaced(
    COPIED.from,
    Math.min(COPIED.to, (0.45 * port.rate) / port.oversampling),
    COPIED.rows,
    true,
  );
  const values = frequencies.map((hz) => {
    const reflectance = reflectanceOf(impedance(hz));
    return impedanceOf(reflectance.scaled(Math.min(1, MOST_REFLECTED / reflectance.magnitude)));
  });
  const { modes, resistance } = fitModes({ frequencies, values });
  return { ...startingRadiation(port), resistance, ...(modes.length > 0 && { modes }) };
}

/** The peaks stay where they are. A pipe that was open to a jet also has a tall mode below hearing, for its steady flow. */
function adapt(spec: Modes, { kind }: Port, before: Port): { values: Values; note: string } | undefined {
  if ((kind === 'open mouth') === (before.kind === 'open mouth')) return undefined;
  const note = `The same peaks are now those of an ${kind === 'closed mouth' ? 'impedance' : 'admittance'}. To play the same tube instead, import its measurement again.`;
  const heard = spec.modes.filter(({ frequency, height }) => frequency > LOWEST_PLAYED_HZ || height < 1);
  if (kind === 'open mouth' || heard.length === 0 || heard.length === spec.modes.length)
    return { values: {}, note };
  return {
    values: { modes: heard },
    note: `${note} The modes below ${LOWEST_PLAYED_HZ} Hz would have choked this exciter, and are left out.`,
  };
}

export const modes: Resonator<Modes, ModesState> = {
  title: 'Modes',
  schemas: [modesSchema],
  State: ModesState,
  about: () => 'The resonator is a sum of complex modes, each a pole and its residue (Colinot et al. 2021).',
  probes: { qo: ['outgoing wave'], qi: ['incoming wave'], out: ['radiated sound'] },
  offer(spec, port) {
    // A tube that is closed at its mouth takes two round trips to a period.
    port.roundTrip = port.rate / playedFrequency(spec) / (port.kind === 'closed mouth' ? 2 : 1);
    port.acousticImpedance = 1e6 * spec.zc;
  },
  structure: (spec) => [spec.modes.length],
  update(state, spec, port, playing, changed) {
    tuneHighPass(state.radiation, spec.radiation, port.rate);
    if (changed.resonator) setModes(state, spec, port.rate, playing.stretch);
    return false;
  },
  level: balancedLevel,
  stretched: (spec, stretch) => ({ ...spec, stretch: spec.stretch * stretch }),
  reflectance: (spec) => (hz) => reflectanceOf(modalImpedance(spec, hz * spec.stretch)),
  lowest: playedFrequency,
  start,
  adapt,
  copies: ['modes'],
};
