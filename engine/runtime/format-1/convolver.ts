import { z } from 'zod';
import { RealFourier } from '../../dsp/fourier.ts';
import { trimmed } from '../../elements/taps.ts';
import { savedArray } from '../../kernels/snapshot.ts';
import { anyNumber, made, numbers, oldDoubles } from './fields.ts';

const [HEAD, GROUP, BLOCK, PARTITION, BINS] = [32, 8, 128, 512, 514];

/** The taps were split into a head, a reversed body, and a tail that was kept only as spectra. */
const filter = z
  .object({
    head: oldDoubles(HEAD),
    body: oldDoubles(),
    bodyDelay: anyNumber,
    hasTail: z.boolean(),
    tail: z.object({ partitions: anyNumber, filter: oldDoubles() }),
  })
  .refine(({ tail }) => tail.filter.length === tail.partitions * 2 * BINS)
  .transform(({ head, body, bodyDelay, hasTail, tail }) => {
    const partitions = hasTail ? tail.partitions : 0;
    const all = new Float64Array(Math.max(HEAD, bodyDelay + body.length, (partitions + 1) * PARTITION));
    all.set(head);
    all.set(body.toReversed(), bodyDelay);
    const fourier = RealFourier.of(2 * PARTITION);
    for (let part = 0; part < partitions; part++) {
      const spectrum = fourier.blank();
      for (let k = 0, at = part * 2 * BINS; k <= PARTITION; k++, at++)
        spectrum.set([tail.filter[at], tail.filter[at + BINS]], 2 * k);
      all.set(fourier.inverse().subarray(0, PARTITION), (part + 1) * PARTITION);
    }
    const { delay, weights } = trimmed({ delay: 0, weights: all });
    return made('Filter', { delay, weights: savedArray(weights) });
  });

export const convolver = z
  .object({
    history: oldDoubles(),
    head: oldDoubles(HEAD),
    ready: oldDoubles(BLOCK),
    current: filter,
    previous: filter,
    ...numbers('write', 'kept', 'phase', 'read', 'blockLength', 'fade', 'fadeStep'),
  })
  .refine(({ history, kept }) => history.length === 2 * kept)
  .transform(
    ({ history, head, ready, current, previous, write, read, phase, blockLength, fade, fadeStep }) => {
      // The whole head was summed step by step. Now most of it is summed when a group of steps begins.
      const ahead = ready.slice();
      for (let i = read; i % GROUP !== 0; i++)
        for (let delay = GROUP; delay < HEAD; delay++)
          ahead[i] += head[HEAD - 1 - delay] * history[write + i - read - delay];
      return made('Convolver', {
        history: savedArray(history),
        head: savedArray(head),
        ready: savedArray(ahead),
        first: current,
        second: previous,
        secondIsCurrent: false,
        ...{ write, read, phase, blockLength, fade, fadeStep },
      });
    },
  );
