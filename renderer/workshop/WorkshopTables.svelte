<script lang="ts">
  import { fingered } from '../../engine/importing/bore-imports.ts';
  import type { BorePatch } from '../../engine/parts/bore/geometry.ts';
  import { compareImpedances, type PeakError } from '../../engine/workshop/measurements.ts';
  import Table, { type TableColumn } from '../controls/Table.svelte';
  import { bench } from '../state/bench.svelte.ts';
  import { transport } from '../state/transport.svelte.ts';
  import { sameShape, workshop, type ShownRow } from './workshop.svelte.ts';

  const IN_TUNE = 10;

  const { patch, rows }: { patch: BorePatch; rows: ShownRow[] } = $props();
  const { pinned, outcome } = $derived(workshop);
  const doubt = ({ estimated }: ShownRow): string | undefined => (estimated ? 'muted' : undefined);
  const before = (row: ShownRow): number =>
    pinned?.rows.find(({ fingering }) => fingering === row.fingering)?.played ?? NaN;

  const tuning: TableColumn<ShownRow>[] = $derived([
    { name: 'Note', fullName: 'Fingering', of: ({ fingering }) => fingering || 'As it is' },
    { name: 'Target', fullName: 'Target (Hz)', help: 'In Hz', of: ({ target }) => target },
    { name: 'Resonance', fullName: 'Resonance (Hz)', help: 'In Hz', of: ({ resonance }) => resonance },
    {
      name: 'Played',
      fullName: 'Played (Hz)',
      help: 'In Hz. A grey figure is an estimate, until the note has been played again',
      of: ({ played }) => played,
      colour: doubt,
    },
    {
      name: 'Cents',
      help: 'Played from target',
      of: ({ cents }) => cents,
      signed: true,
      colour: (row) => doubt(row) ?? (Math.abs(row.cents) > IN_TUNE ? 'accent' : undefined),
    },
    ...(pinned
      ? [
          {
            name: 'Change',
            fullName: 'Change (cents)',
            help: `Cents from "${pinned.title}"`,
            of: (row: ShownRow) => 1200 * Math.log2(row.played / before(row)),
            signed: true,
            colour: doubt,
          },
        ]
      : []),
    {
      name: 'Reg.',
      fullName: 'Register',
      help: 'Which resonance sounded. It is red if that is not the one aimed at',
      of: ({ register }) => register,
      places: 0,
      colour: (row) => doubt(row) ?? (row.register === row.aimed ? undefined : 'danger'),
    },
    {
      name: 'Onset',
      fullName: 'Threshold pressure',
      help: 'The least blowing pressure at which this register starts',
      of: ({ threshold }) => threshold,
      places: rows.some(({ threshold }) => threshold > 10) ? 0 : 3,
      colour: doubt,
    },
    {
      name: 'Next',
      fullName: 'Next register from a harmonic (cents)',
      help: 'The cents by which the next register lies above a harmonic of this one',
      of: ({ inharmonicity }) => inharmonicity,
      places: 0,
      signed: true,
    },
  ]);

  const PEAKS: TableColumn<PeakError>[] = [
    { name: 'Note', fullName: 'Fingering', of: ({ fingering, file }) => fingering || file },
    { name: 'Peak', of: ({ peak }) => peak, places: 0 },
    { name: 'Measured (Hz)', of: ({ measured }) => measured },
    { name: 'Model (Hz)', of: ({ model }) => model },
    { name: 'Cents', help: 'Model less measurement', of: ({ cents }) => cents, signed: true },
    { name: 'dB', help: 'Model less measurement', of: ({ dB }) => dB, signed: true },
  ];

  const MOVES: TableColumn<NonNullable<typeof outcome>['moved'][number]>[] = $derived([
    { name: 'What', of: ({ label, unit }) => `${label}${unit && ` (${unit})`}` },
    { name: 'Before', of: ({ before }) => before, places: 2 },
    { name: 'After', of: ({ after }) => after, places: 2 },
    ...(outcome?.moved[0].uncertainty === undefined
      ? []
      : [
          { name: '±', fullName: 'Uncertainty', of: ({ uncertainty = NaN }) => uncertainty, places: 2 },
          {
            name: 'Decided',
            of: ({ decided = false }) => (decided ? 'yes' : 'no'),
            colour: ({ decided = false }) => (decided ? undefined : 'accent'),
          },
        ]),
  ]);

  function play(row: number): void {
    workshop.row = row;
    if (patch.resonator.chart.length > 0) bench.become(fingered(bench.patch as BorePatch, row));
    transport.sound({ type: 'gate', on: true });
  }
</script>

{#if workshop.table === 'Tuning'}
  <Table label="Tuning" columns={tuning} {rows} chosen={workshop.row} onpick={play} />
{:else if workshop.table === 'Peaks' && patch.measurements?.length}
  <Table label="Peaks" columns={PEAKS} rows={compareImpedances(patch)} />
{:else if workshop.table === 'Peaks'}
  <p class="empty">Attach a measured impedance to a fingering, to see the error of each peak.</p>
{:else if outcome}
  {#if !sameShape(outcome.patch, patch)}<p class="stale">The bore has been changed since.</p>{/if}
  <Table label="Moves" columns={MOVES} rows={outcome.moved} />
{:else}
  <p class="empty">What Optimise or Fit moves is listed here.</p>
{/if}

<style>
  .stale {
    padding: 0 10px 4px;
    color: var(--accent);
  }
</style>
