<script lang="ts" module>
  import type { LucideIcon } from '@lucide/svelte';

  export type Icon = LucideIcon;
</script>

<script lang="ts">
  import type { HTMLButtonAttributes } from 'svelte/elements';

  interface Props extends HTMLButtonAttributes {
    label: string;
    icon: Icon;
    pressed?: boolean;
  }

  const { label, icon: Picture, pressed, ...rest }: Props = $props();
</script>

<button type="button" class="quiet icon" title={label} aria-label={label} aria-pressed={pressed} {...rest}>
  <Picture size={14} aria-hidden="true" />
</button>
