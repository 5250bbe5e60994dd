<script lang="ts">
  import { resonanceAxis } from '../../../engine/plotting/results.ts';
  import PinMenu from '../../plots/PinMenu.svelte';
  import { bench } from '../../state/bench.svelte.ts';
  import { pins, type Pin } from '../../state/pins.svelte.ts';
  import { played } from '../../state/played.svelte.ts';
  import { bandOf, responseOf } from './response.ts';

  /** Over twice the band, so that it still fills the plot when the tube has been shortened. */
  function lines(): Pin['lines'] {
    const top = bandOf(played.linear);
    const halves = [0, top].flatMap(
      (from) => responseOf(played.linear, [from, from + top], false)?.impedance ?? [],
    );
    const [x, y] = (['x', 'y'] as const).map((key) => halves.flatMap((half) => Array.from(half[key])));
    return { [resonanceAxis(bench.patch).label]: [{ label: '', x, y }] };
  }
</script>

<PinMenu
  what="impedance"
  pins={pins.impedance}
  subject={{ patch: bench.patch, note: played.note?.key }}
  {lines}
/>
