<script lang="ts" module>
  export interface TableColumn<Row> {
    name: string;
    /** Its name in an exported file, if that is not `name`. */
    fullName?: string;
    help?: string;
    of: (row: Row, index: number) => number | string;
    places?: number;
    signed?: boolean;
    /** A token of the theme for this cell. */
    colour?: (row: Row) => string | undefined;
  }
</script>

<script lang="ts" generics="Row">
  import { offerTable } from '../plots/exporting.ts';

  interface Props {
    label: string;
    columns: TableColumn<Row>[];
    rows: readonly Row[];
    chosen?: number;
    /** With it, each row's first cell is a button. */
    onpick?: (index: number) => void;
  }

  const { label, columns, rows, chosen, onpick }: Props = $props();
  let element: HTMLElement;

  function shown({ of, places = 1, signed }: TableColumn<Row>, index: number): string {
    const cell = of(rows[index], index);
    if (typeof cell === 'string') return cell;
    if (!Number.isFinite(cell)) return '–';
    const size = Math.abs(cell).toFixed(places);
    return `${Number(size) === 0 ? '' : cell < 0 ? '−' : signed ? '+' : ''}${size}`;
  }

  offerTable(
    () => element,
    () =>
      columns.map(({ name, fullName = name, of, places = 1 }) => [
        fullName,
        rows.map(of).map((cell) => (typeof cell === 'string' ? cell : Number(cell.toFixed(places + 1)))),
      ]),
  );
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<div class="scrolls" tabindex="0" role="group" aria-label={label} bind:this={element}>
  <table>
    <thead>
      <tr>
        {#each columns as { name, help } (name)}<th title={help}>{name}</th>{/each}
      </tr>
    </thead>
    <tbody>
      {#each rows as row, i (i)}
        <tr class:chosen={chosen === i} class:picks={onpick} onclick={() => onpick?.(i)}>
          {#each columns as column, k (k)}
            {@const colour = column.colour?.(row)}
            <td style:color={colour && `var(--${colour})`}>
              {#if k === 0 && onpick}<button class="quiet" aria-label="Play {shown(column, i)}">
                  {shown(column, i)}
                </button>{:else}{shown(column, i)}{/if}
            </td>
          {/each}
        </tr>
      {/each}
    </tbody>
  </table>
</div>

<style>
  th,
  td {
    padding-inline: 5px;
    white-space: nowrap;
  }
  th:first-child,
  td:first-child {
    text-align: left;
  }
  .picks {
    cursor: pointer;
  }
  .picks:hover,
  .chosen {
    background: var(--hover);
  }
  button {
    height: 18px;
    padding: 0;
    color: inherit;
  }
</style>
