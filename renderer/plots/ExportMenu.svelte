<script lang="ts">
  import { Download } from '@lucide/svelte';
  import { InputError } from '../../engine/errors.ts';
  import { pixelsOf, SIZE_RANGES, type SheetSize } from '../../engine/plotting/sheet.ts';
  import type { MenuItem } from '../controls/menu-item.ts';
  import NumberField from '../controls/NumberField.svelte';
  import Popover from '../controls/Popover.svelte';
  import { reporting } from '../state/notices.svelte.ts';
  import { settings } from '../state/settings.svelte.ts';
  import { exportCsv, exportPng, exportSvg, type Exportable } from './exporting.ts';

  interface Props {
    label: string;
    /** Of the figure and of its file. */
    title: string;
    plots: Set<Exportable>;
    more: MenuItem[];
  }

  const FIELDS = [
    ['width', 'Width (mm)'],
    ['height', 'Height (mm)'],
    ['dpi', 'Dots an inch'],
  ] as const;

  const { label, title, plots, more }: Props = $props();
  const size = $derived(settings.values.figure);
  const items = $derived([
    { label: 'Figure (SVG)', run: () => exportSvg(title, plots, size) },
    { label: 'Picture (PNG)', run: () => exportPng(title, plots, size) },
    { label: 'Numbers (CSV)', run: () => exportCsv(title, plots) },
    ...more,
  ]);

  function resize(key: keyof SheetSize, name: string, value: number): void {
    const [least, most] = SIZE_RANGES[key];
    if (value < least || value > most)
      throw new InputError(`${name} must be from ${least} to ${most}, not ${value}.`);
    settings.change({ figure: { ...size, [key]: value } });
  }
</script>

<Popover {label} icon={Download}>
  {#snippet children(close)}
    <div class="items">
      {#each items as item (item.label)}
        <button class="entry" onclick={reporting(() => (close(), item.run()))}>{item.label}</button>
      {/each}
    </div>
    <div class="row size">
      {#each FIELDS as [key, name] (key)}
        <label class="field">
          {name}
          <NumberField
            label={name}
            value={size[key]}
            width="74px"
            onchange={(value) => resize(key, name, value)}
          />
        </label>
      {/each}
    </div>
    <p class="muted">On white, for print. A PNG has {pixelsOf(size).join(' × ')} pixels.</p>
  {/snippet}
</Popover>

<style>
  .items {
    margin: -6px -6px 6px;
  }
  .size {
    gap: 8px;
    padding: 8px 2px 6px;
    border-top: 1px solid var(--line);
  }
  p {
    padding: 0 2px;
    font-size: 11px;
  }
</style>
