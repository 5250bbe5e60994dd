<script lang="ts">
  import { curveAt } from '../../../engine/curves/spline.ts';
  import type { Bore, Valve } from '../../../engine/parts/bore/geometry.ts';
  import { drag } from '../../plots/drag.ts';
  import type { Frame } from '../../plots/frame.ts';
  import { bench } from '../../state/bench.svelte.ts';
  import { nextOpening } from './holes.ts';
  import ValveMark from './ValveMark.svelte';
  import { setValve, slideValve } from './valves.ts';

  /** `valves` are as they are played. */
  const {
    frame,
    bore,
    valves,
    chosen,
    choose,
  }: { frame: Frame; bore: Bore; valves: Valve[]; chosen?: number; choose: (index: number) => void } =
    $props();

  function press(event: PointerEvent, i: number): void {
    const offset = bore.valves[i].position - frame.at(event)[0];
    choose(i);
    drag(
      event,
      (move) => slideValve(bore, i, frame.at(move)[0] + offset),
      ({ shiftKey }, moved) => {
        if (!moved) setValve(i, 'pressed', nextOpening(bore.valves[i].pressed, shiftKey));
        bench.commit();
      },
    );
  }
</script>

{#each valves as { label, position, reconnection, pressed }, i (i)}
  {@const y = frame.top + 26}
  <g
    role="presentation"
    class:chosen={chosen === i}
    transform="translate({frame.x((position + reconnection) / 2)} {y})"
    data-valve={label}
    onpointerdown={(event) => press(event, i)}
  >
    <title>{label}: click to press or release, Shift-click for half way, drag to move</title>
    <line y1="7" y2={frame.y(curveAt(bore.profile, position)) - y} />
    <rect x="-6" y="-10" width="12" height="20" fill="transparent" />
    <ValveMark {pressed} />
  </g>
{/each}

<style>
  g {
    cursor: pointer;
  }
  g:hover,
  .chosen {
    color: var(--accent);
  }
  line {
    stroke: var(--ghost);
    pointer-events: none;
  }
</style>
