<script lang="ts">
  import { StepForward } from '@lucide/svelte';
  import CommandButton from '../../input/CommandButton.svelte';
  import { transport } from '../../state/transport.svelte.ts';

  const SPEEDS = [1, 10, 100, 1000, 10_000];
</script>

<select
  aria-label="Speed"
  bind:value={() => transport.state.speed, (speed) => transport.run(transport.state.playing, speed)}
>
  {#each SPEEDS as slower (slower)}
    <option value={1 / slower}>{slower === 1 ? 'Real time' : `1/${slower}`}</option>
  {/each}
</select>
<CommandButton command="step" icon={StepForward} />

<style>
  select {
    flex: none;
    height: 22px;
  }
</style>
