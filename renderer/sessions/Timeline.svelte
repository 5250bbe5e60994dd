<script lang="ts">
  import type { Point } from '../../engine/curves/spline.ts';
  import { clamp, extent } from '../../engine/dsp/math.ts';
  import { shade, write, type PlotImage, type PlotLine } from '../../engine/plotting/drawing.ts';
  import { barWidth, keyOf } from '../../engine/plotting/legend.ts';
  import type { Painter } from '../../engine/plotting/pen.ts';
  import { rangeOf } from '../../engine/plotting/scales.ts';
  import { SOUND_RATE } from '../../engine/runtime/sound-rate.ts';
  import type { Overview, SessionDetail } from '../../protocol/requests.ts';
  import { ARROWS, drag } from '../plots/drag.ts';
  import type { Frame, Zoom } from '../plots/frame.ts';
  import Plot from '../plots/Plot.svelte';
  import { levelScale, paintColumn } from '../plots/spectrogram.ts';
  import { ask } from '../state/link.ts';
  import { complain } from '../state/notices.svelte.ts';
  import { transport } from '../state/transport.svelte.ts';

  interface Props {
    session: SessionDetail;
    /** In samples. With both ends alike it is a cursor. */
    selection: Point;
    onselect: () => void;
  }

  const COLUMNS = 900;
  const MOST_LANES = 4;
  const KEYS = [
    keyOf('Selection', 'accent', { band: 0.3 }),
    keyOf('Marker or change', 'good'),
    keyOf('Being heard', 'text'),
  ];

  let { session, selection = $bindable(), onselect }: Props = $props();
  let zoom: Zoom = $state({});
  let fetched: (Overview & { from: number; to: number }) | undefined = $state.raw();
  let fetching = $state(false);

  const seconds = (sample: number): number => sample / SOUND_RATE;
  const sampleAt = (time: number): number => clamp(Math.round(time * SOUND_RATE), 0, session.samples);
  const x = $derived({ label: 'Time (s)', range: [0, seconds(Math.max(1, session.samples))] as Point });
  const lanes = $derived(session.lanes.toSorted((a, b) => b.samples.length - a.samples.length));
  let laneNames = $derived(lanes.slice(0, MOST_LANES).map(({ name }) => name));

  // One request at a time: when it returns, this runs again for wherever the view has got to.
  let asked = '';
  $effect(() => {
    const [from, last] = (zoom.x ?? x.range).map(sampleAt);
    const to = Math.min(session.samples, last + 1);
    if (fetching || asked === `${from} ${to}`) return;
    [asked, fetching] = [`${from} ${to}`, true];
    ask('overview', { id: session.id, from, to, columns: COLUMNS })
      .then((overview) => (fetched = { ...overview, from, to }), complain)
      .finally(() => (fetching = false));
  });

  const wave: PlotLine[] = $derived.by(() => {
    if (!fetched) return [];
    const { low, high, from, to } = fetched;
    const times = Array.from(low, (_, i) => seconds(from + (i * (to - from)) / low.length));
    const line = {
      label: '',
      x: times.flatMap((t) => [t, t]),
      y: times.flatMap((_, i) => [low[i], high[i]]),
      colour: 'out',
    };
    return times.length < 120 ? [line, { ...line, style: 'dots' }] : [line];
  });

  const scale = levelScale(0, 90);
  const image: PlotImage = $derived.by(() => {
    const { levels = new Float32Array(0), bins = 1, from = 0, to = 0, topHz = 1 } = fetched ?? {};
    const [width, pixels] = [levels.length / bins, new Uint8ClampedArray(4 * levels.length)];
    for (let i = 0; i < width; i++) paintColumn(pixels, i, levels.subarray(i * bins, (i + 1) * bins), scale);
    const values = levels.map((_, i) => levels[(i % width) * bins + bins - 1 - Math.floor(i / width)]);
    return { pixels, width, scale, values, x: [seconds(from), seconds(to)], y: [0, topHz] };
  });

  function steps({ label, samples, values }: SessionDetail['lanes'][number]): PlotLine {
    const times = samples.flatMap((sample, i) => [sample, samples[i + 1] ?? session.samples]).map(seconds);
    return { label, x: times, y: values.flatMap((value) => [value, value]), colour: 'accent' };
  }

  const paint: Painter = (pen, frame) => {
    const band = (from: number, to = from): Point => [seconds(from), seconds(to)];
    const heard = transport.state.listening ? transport.status?.listeningAt : undefined;
    shade(pen, frame, band(...selection), 'accent', selection[0] === selection[1] ? 1 : 0.22);
    for (const { sample } of session.markers) shade(pen, frame, band(sample), 'good', 0.8);
    if (heard !== undefined) shade(pen, frame, band(heard), 'text', 1);
  };

  const paintLabelled: Painter = (pen, frame) => {
    paint(pen, frame);
    session.markers.forEach(({ sample, label }, i) =>
      write(pen, label, frame.x(seconds(sample)) + 5, frame.top + 8 + 13 * (i % 2), 'good'),
    );
  };

  function onpress(press: PointerEvent, frame: Frame): void {
    const start = sampleAt(frame.at(press)[0]);
    selection = [start, start];
    drag(press, (event) => (selection = extent([start, sampleAt(frame.at(event)[0])])), onselect);
  }

  function onkey(event: KeyboardEvent, frame: Frame): void {
    const [step, [from, to]] = [ARROWS[event.key]?.[0], rangeOf(frame.x)];
    if (!step) return;
    event.stopPropagation();
    const end = Math.max(
      event.shiftKey ? selection[0] : 0,
      sampleAt(seconds(selection[1]) + (step * (to - from)) / 100),
    );
    selection = [event.shiftKey ? selection[0] : end, end];
  }

  const shared = $derived({ x, margin: barWidth(scale), zooms: 'x' as const });
</script>

<div class="strip" style:flex={2}>
  <Plot
    name="Waveform. The arrows move the cursor, and with Shift select."
    {...shared}
    y={{ label: 'Sound' }}
    lines={[...wave, ...KEYS]}
    legend
    stacked
    paint={paintLabelled}
    {onpress}
    {onkey}
    bind:zoom
  />
</div>
{#each laneNames as name, i (i)}
  {@const label = lanes.find((lane) => lane.name === name)?.label ?? name}
  <div class="strip">
    <Plot
      name={label}
      caption={label}
      {...shared}
      y={{ label: '' }}
      lines={lanes.filter((lane) => lane.name === name).map(steps)}
      stacked
      {paint}
      bind:zoom
    />
    <select
      aria-label="Parameter in lane {i + 1}"
      bind:value={() => name, (other) => (laneNames = laneNames.with(i, other))}
    >
      {#each lanes as lane (lane.name)}<option value={lane.name}>{lane.label}</option>{/each}
    </select>
  </div>
{/each}
<div class="strip" style:flex={2.6}>
  <Plot
    name="Spectrogram"
    {...shared}
    y={{ label: 'Frequency (Hz)', range: image.y }}
    {image}
    {paint}
    bind:zoom
  />
</div>

<style>
  .strip {
    position: relative;
    display: flex;
    flex: 0.8;
    min-height: 0;
  }
  select {
    position: absolute;
    z-index: 1;
    top: 2px;
    left: 60px;
    height: 18px;
    font-size: 10.5px;
  }
</style>
