<script lang="ts">
  import { rounded } from '../../engine/dsp/math.ts';
  import { notices, reporting } from '../state/notices.svelte.ts';

  interface Props {
    label: string;
    value: number;
    width?: string;
    onchange: (value: number) => unknown;
  }

  const { label, value, width = '58px', onchange }: Props = $props();
  const text = $derived(String(rounded(value, 6)));

  function accept({ currentTarget: field }: { currentTarget: HTMLInputElement }): void {
    const typed = field.value.trim();
    const number = Number(typed.replace(',', '.').replace('−', '-'));
    // A value that is refused must not stay in the field; one that is taken replaces this.
    field.value = text;
    if (typed && Number.isFinite(number)) reporting(onchange)(number);
    else notices.add('error', `${label} must be a number, not "${typed}".`);
  }
</script>

<input
  type="text"
  inputmode="decimal"
  aria-label={label}
  title={label}
  value={text}
  style:width
  onchange={accept}
  onfocus={(event) => event.currentTarget.select()}
/>

<style>
  input {
    height: 22px;
    padding: 0 4px;
    text-align: right;
  }
</style>
