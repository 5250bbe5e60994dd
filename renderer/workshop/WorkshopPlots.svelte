<script lang="ts">
  import { impedanceOfPatch } from '../../engine/analysis/impedance.ts';
  import { cents, decibels, extent, peak, spaced } from '../../engine/dsp/math.ts';
  import type { BorePatch } from '../../engine/parts/bore/geometry.ts';
  import { shade, write, type PlotLine } from '../../engine/plotting/drawing.ts';
  import { keyOf } from '../../engine/plotting/legend.ts';
  import type { Painter } from '../../engine/plotting/pen.ts';
  import { asMeasured } from '../../engine/workshop/measurements.ts';
  import { REAMED_MM, sensitivityOf } from '../../engine/workshop/sensitivity.ts';
  import Table, { type TableColumn } from '../controls/Table.svelte';
  import Plot from '../plots/Plot.svelte';
  import { workshop, type ShownRow } from './workshop.svelte.ts';

  /** A move of fewer cents than this is left pale. */
  const SLIGHT = 0.5;

  const { patch, rows }: { patch: BorePatch; rows: ShownRow[] } = $props();
  const row = $derived(Math.min(workshop.row, rows.length - 1));
  const name = $derived(rows[row].fingering || 'the note');
  const x = $derived(rows.map((_, i) => i + 1));
  const targeted = $derived(rows.some(({ target }) => target > 0));
  /** Without a target, a fingering counts from its own resonance. */
  const from = (i: number, hz: number): number => cents(hz, targeted ? rows[i].target : rows[i].resonance);
  const marked = (label: string, y: number[], colour: string): PlotLine[] => [
    { label, x, y, colour },
    { label: '', x, y, colour, style: 'dots', width: 2.5 },
  ];
  const tuning = $derived([
    ...(workshop.pinned
      ? marked(
          workshop.pinned.title,
          rows.map((own, i) =>
            from(
              i,
              workshop.pinned?.rows.find(({ fingering }) => fingering === own.fingering)?.played ?? NaN,
            ),
          ),
          'pin1',
        )
      : []),
    ...marked(
      'Resonance',
      rows.map(({ resonance }, i) => from(i, resonance)),
      'q',
    ),
    ...marked(
      rows[0].estimated ? 'Played (estimate)' : 'Played',
      rows.map(({ played }, i) => from(i, played)),
      'f',
    ),
    keyOf(`Chosen: ${name}`, 'accent', { band: 0.25 }),
  ]);
  const paintNotes: Painter = (pen, area) => {
    shade(pen, area, [row + 0.7, row + 1.3], 'accent', 0.15);
    const stride = Math.ceil(30 / (area.x(2) - area.x(1)));
    rows.forEach(
      ({ fingering }, i) =>
        i % stride === 0 &&
        write(pen, fingering.slice(0, 5), area.x(i + 1), area.bottom - 8, 'muted', 'center'),
    );
  };
  const span = $derived(extent([-5, 5, ...tuning.flatMap(({ y }) => Array.from(y)).filter(Number.isFinite)]));

  const slopes = $derived(sensitivityOf(patch));
  let measure: 'diameters' | 'positions' = $state('diameters');
  const shown = $derived(workshop.enlargeOnly ? 'diameters' : measure);
  const holes: TableColumn<number>[] = $derived([
    { name: 'Note', fullName: 'Fingering', of: (i) => slopes.fingerings[i] || 'As it is' },
    ...slopes.holes.map((label, hole): TableColumn<number> => ({
      name: label,
      of: (i) => slopes[shown][hole][i],
      signed: true,
      colour: (i) =>
        Math.abs(slopes[shown][hole][i]) < SLIGHT ? 'muted' : slopes[shown][hole][i] > 0 ? 'f' : 'q',
    })),
  ]);
  const reaming = (i: number): Pick<PlotLine, 'x' | 'y'> => ({
    x: slopes.places,
    y: slopes.reaming.map((each) => each[i]),
  });

  const measurement = $derived(
    patch.measurements?.find(({ fingering }) => fingering === rows[row].fingering) ??
      patch.measurements?.at(0),
  );
  const measured: PlotLine[] = $derived.by(() => {
    if (!measurement) return [];
    const impedance = impedanceOfPatch(asMeasured(patch, measurement));
    const hz = measurement.rows.map(([frequency]) => frequency);
    const grid = spaced(...extent(hz), 900);
    return [
      {
        label: measurement.name,
        x: hz,
        y: measurement.rows.map(([, re, im]) => decibels(Math.hypot(re, im))),
        colour: 'pin1',
      },
      {
        label: `Model${measurement.fingering ? ` of ${measurement.fingering}` : ''}`,
        x: grid,
        y: grid.map((each) => decibels(impedance(each).magnitude)),
        colour: 'q',
      },
    ];
  });
</script>

{#if workshop.plot === 'Cents'}
  <Plot
    name="Cents of each fingering"
    x={{ label: 'Fingering', range: [0.4, rows.length + 0.6] }}
    y={{
      label: `Cents from ${targeted ? 'target' : 'resonance'}`,
      about: [span[0] - 0.12 * (span[1] - span[0]), span[1]],
    }}
    lines={tuning}
    legend
    paint={paintNotes}
    onpick={([at]) => (workshop.row = Math.max(0, Math.min(rows.length - 1, Math.round(at) - 1)))}
  />
{:else if workshop.plot === 'Holes' && slopes.holes.length > 0}
  <label class="row">
    Cents of the resonance for 1 mm
    <select bind:value={() => shown, (value) => (measure = value)} disabled={workshop.enlargeOnly}>
      <option value="diameters">more diameter</option>
      <option value="positions">towards the bell</option>
    </select>
  </label>
  <Table label="Sensitivity to each hole" columns={holes} rows={[...rows.keys()]} chosen={row} />
{:else if workshop.plot === 'Holes'}
  <p class="empty">This bore has no holes.</p>
{:else if workshop.plot === 'Reaming'}
  <Plot
    name="Sensitivity to reaming"
    caption="For 1 mm more diameter over {REAMED_MM} mm"
    headroom={12}
    x={{ label: 'Position (mm)' }}
    y={{
      label: 'Cents',
      about: [-1, 1].map((sign) => sign * peak(slopes.reaming.flat())) as [number, number],
    }}
    lines={[
      ...rows.flatMap((_, i) =>
        i === row
          ? []
          : [
              {
                label: i === Number(row === 0) ? 'Other fingerings' : '',
                ...reaming(i),
                colour: 'ghost',
                width: 0.7,
              },
            ],
      ),
      { label: name, ...reaming(row), colour: 'f', width: 2 },
    ]}
    legend
    columns={() => [
      ['Position (mm)', slopes.places],
      ...rows.map(({ fingering }, i) => [`${fingering} (cents)`, reaming(i).y] as const),
    ]}
  />
{:else if measurement}
  <Plot
    name="Measured and modelled impedance"
    x={{ label: 'Frequency (Hz)' }}
    y={{ label: '|Z/Zc| (dB)' }}
    lines={measured}
    legend
  />
{:else}
  <p class="empty">Drop a measured impedance on the window, and say which fingering it is of.</p>
{/if}

<style>
  label {
    padding: 0 8px 4px;
  }
</style>
