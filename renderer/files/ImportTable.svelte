<script lang="ts">
  import { UNITS, type NamedUnit } from '../../engine/formats/bores/lengths.ts';
  import {
    columnsWith,
    hasUnit,
    type ColumnChoice,
    type Overview,
  } from '../../engine/formats/bores/overview.ts';

  interface Props {
    overview: Overview;
    ofHoles: boolean;
    /** The line that an error names. */
    faulty?: number;
    onchoose: (columns: string[]) => void;
  }

  const MEANINGS: Record<ColumnChoice['name'], string> = {
    position: 'From entrance',
    'from bell': 'From bell',
    radius: 'Radius',
    diameter: 'Diameter',
    circumference: 'Circumference',
    area: 'Area',
    chimney: 'Chimney',
    label: 'Name',
    skip: 'Leave out',
  };
  const MOST_ROWS = 100;
  const MOST_COLUMNS = 40;

  const { overview, ofHoles, faulty, onchoose }: Props = $props();
  const { header, rows, choices } = $derived(overview);
  const meanings = $derived(
    Object.entries(MEANINGS).filter(([name]) => ofHoles || (name !== 'chimney' && name !== 'label')),
  );
  const shown = $derived(rows.filter(({ line }, i) => i < MOST_ROWS || line === faulty));
  const width = $derived(
    Math.min(MOST_COLUMNS, Math.max(header.length, ...shown.map(({ cells }) => cells.length))),
  );

  function choose(index: number, change: Partial<ColumnChoice>): void {
    if (choices) onchoose(columnsWith(choices, index, { ...choices[index], ...change }));
  }
</script>

<div class="scrolls">
  <table aria-label="The file’s table">
    <thead>
      <tr>
        <th class="line">Line</th>
        {#each { length: width }, i (i)}
          {@const choice = choices?.[i]}
          <th>
            {#if choice}
              <div class="menus">
                <select
                  aria-label="Meaning of column {i + 1}"
                  value={choice.name}
                  onchange={({ currentTarget }) =>
                    choose(i, { name: currentTarget.value as ColumnChoice['name'] })}
                >
                  {#each meanings as [value, text] (value)}<option {value}>{text}</option>{/each}
                </select>
                {#if hasUnit(choice)}
                  <select
                    aria-label="Unit of column {i + 1}"
                    value={choice.unit}
                    onchange={({ currentTarget }) => choose(i, { unit: currentTarget.value as NamedUnit })}
                  >
                    {#each new Set([...UNITS, choice.unit]) as unit (unit)}
                      <option value={unit}>{unit}{choice.name === 'area' ? '²' : ''}</option>
                    {/each}
                  </select>
                {/if}
              </div>
            {/if}
            {header[i] ?? ''}
          </th>
        {/each}
      </tr>
    </thead>
    <tbody>
      {#each shown as { line, cells } (line)}
        <tr
          class:faulty={line === faulty}
          {@attach (row) => void (line === faulty && row.scrollIntoView({ block: 'nearest' }))}
        >
          <td class="line muted">{line}</td>
          {#each { length: width }, i (i)}
            <td class:muted={choices?.[i]?.name === 'skip'}>{cells[i] ?? ''}</td>
          {/each}
        </tr>
      {/each}
    </tbody>
  </table>
  {#if rows.length > shown.length}<p class="empty">and {rows.length - shown.length} more rows</p>{/if}
</div>

<style>
  .scrolls {
    flex: 0 1 auto;
    min-height: 96px;
    max-height: 210px;
    scroll-padding-top: 56px;
    border: 1px solid var(--line);
    border-radius: 6px;
  }
  th,
  td {
    max-width: 260px;
    overflow: hidden;
    font-variant-numeric: tabular-nums;
    text-overflow: ellipsis;
    white-space: nowrap;
    vertical-align: bottom;
  }
  .line {
    width: 1%;
  }
  .menus {
    display: flex;
    gap: 4px;
    justify-content: end;
    margin: 3px 0 4px;
  }
  .faulty td {
    color: var(--danger);
  }
</style>
