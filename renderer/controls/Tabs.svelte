<script lang="ts" generics="Option extends string">
  interface Props {
    label: string;
    options: readonly Option[];
    value?: Option;
    caption?: (option: Option) => string;
  }

  let { label, options, value = $bindable(), caption = (option) => option }: Props = $props();
</script>

<div role="group" aria-label={label}>
  {#each options as option (option)}
    <button class="quiet" aria-pressed={option === value} onclick={() => (value = option)}>
      {caption(option)}
    </button>
  {/each}
</div>

<style>
  div {
    display: flex;
  }
  :global(.side) > div {
    display: grid;
    grid-template-columns: 1fr 1fr;
  }
  button[aria-pressed='true'] {
    background: var(--raised);
    color: var(--text);
    font-weight: 600;
  }
  @container panel (width < 310px) {
    button {
      padding: 0 3px;
      font-size: 11px;
    }
  }
</style>
