<script lang="ts">
  import { trace } from '../../../engine/curves/spline.ts';
  import { clamp } from '../../../engine/dsp/math.ts';
  import { initialShape } from '../../../engine/instruments/plucked/excitation.ts';
  import { lineThrough } from '../../../engine/plotting/drawing.ts';
  import { run } from '../../input/commands.ts';
  import { bench } from '../../state/bench.svelte.ts';
  import CurveEditor from '../editors/CurveEditor.svelte';

  const PATH = 'exciter.curve';

  const { pluck }: { pluck: Parameters<typeof initialShape>[0] } = $props();
  const handles = $derived(initialShape(pluck));
</script>

<CurveEditor
  name="Shape of the pluck"
  symbols={['x', 'y']}
  x={{ label: 'Along the string', range: [-0.03, 1.03] }}
  y={{ label: 'Displacement' }}
  line={lineThrough('', trace(handles), { colour: 'q', width: 2 })}
  {handles}
  path={PATH}
  revertible={pluck.curve !== undefined}
  constrain={([x, y]) => [clamp(x, 0, 1), y]}
  onedit={(value) => bench.edit([{ path: PATH, value }])}
>
  {#snippet tools()}<button onclick={() => run('restart')}>Pluck</button>{/snippet}
</CurveEditor>
