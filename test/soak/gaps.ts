import type { SoundCard } from '../support/sound-card.ts';

/** A card that has run dry plays exact zeros, which an instrument never does for a millisecond. */
const GAP_SAMPLES = 48;

/** Counts from now on. */
export function countGaps(card: SoundCard) {
  const heard = { samples: 0, gaps: 0, silent: 0, stop: () => {} };
  let zeros = 0;
  heard.stop = card.listen((samples) => {
    heard.samples += samples.length;
    for (const sample of samples) {
      zeros = sample === 0 ? zeros + 1 : 0;
      if (zeros === GAP_SAMPLES) heard.gaps++;
      if (zeros >= GAP_SAMPLES) heard.silent += zeros === GAP_SAMPLES ? GAP_SAMPLES : 1;
    }
  });
  return heard;
}
