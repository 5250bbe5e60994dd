<script lang="ts">
  import { clamp } from '../../engine/dsp/math.ts';

  interface Props {
    label: string;
    /** From 0 to 1. */
    share: number;
    /** The value as it should be read out. */
    text: string;
    steps?: number;
    oninput: (share: number) => void;
    oncommit?: () => void;
    onreset: () => void;
  }

  const { label, share, text, steps = 500, oninput, oncommit, onreset }: Props = $props();
  const shown = $derived(clamp(share || 0, 0, 1));
</script>

<input
  type="range"
  aria-label={label}
  aria-valuetext={text}
  max={steps}
  value={Math.round(shown * steps)}
  style:--filled="{100 * shown}%"
  oninput={(event) => oninput(event.currentTarget.valueAsNumber / steps)}
  onchange={oncommit}
  onpointerup={oncommit}
  ondblclick={onreset}
/>
