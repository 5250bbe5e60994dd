<script lang="ts">
  import { presetPatch, PRESETS } from '../../engine/editing/presets.ts';
  import { COMMANDS } from '../../protocol/commands.ts';
  import type { Answer } from '../../protocol/requests.ts';
  import { keysOf } from '../shared/labels.ts';
  import Popover from '../controls/Popover.svelte';
  import { run } from '../input/commands.ts';
  import { bench } from '../state/bench.svelte.ts';
  import { ask } from '../state/link.ts';
  import { reporting } from '../state/notices.svelte.ts';

  const FILE_COMMANDS = ['open', 'save', 'saveAs', 'exportPatch'] as const;
  const FOLDERS = [
    ['patches', 'Your library'],
    ['recent', 'Recent'],
  ] as const;

  let stored: Answer<'patches'> = $state.raw({ patches: [], recent: [] });

  const refresh = reporting(async () => (stored = await ask('patches', {})));
  const openStored = reporting(async (folder: 'patches' | 'recent', name: string) =>
    bench.open(await ask('readPatch', { folder, name }), folder === 'patches'),
  );
</script>

<Popover label="Patch" text="{bench.patch.name}{bench.modified ? ' •' : ''}" onopen={refresh}>
  {#snippet children(close)}
    {#snippet presets(playable: boolean)}
      {#each PRESETS.filter((preset) => (preset.playable ?? false) === playable) as { name, summary } (name)}
        <button
          class="entry"
          title={summary}
          aria-current={name === bench.patch.name}
          onclick={() => (close(), bench.open(presetPatch(name)))}
        >
          <div class="preset">
            {name}{#if !playable}<span class="muted clip" aria-hidden="true">{summary}</span>{/if}
          </div>
        </button>
      {/each}
    {/snippet}
    <div class="columns">
      <div>
        <h2 class="caption">Instruments</h2>
        {@render presets(true)}
        <h2 class="caption later">File</h2>
        {#each FILE_COMMANDS as command (command)}
          <button class="entry" onclick={() => (close(), run(command))}>
            {COMMANDS[command].label}<span class="muted">{keysOf(command)}</span>
          </button>
        {/each}
      </div>
      <div>
        <h2 class="caption">The papers' figures</h2>
        {@render presets(false)}
      </div>
      <div>
        {#each FOLDERS as [folder, title], i (folder)}
          <h2 class="caption" class:later={i > 0}>{title}</h2>
          {#each stored[folder] as name (name)}
            <button class="entry" onclick={() => (close(), openStored(folder, name))}>{name}</button>
          {:else}
            <p class="muted">Nothing yet</p>
          {/each}
        {/each}
      </div>
    </div>
  {/snippet}
</Popover>

<style>
  .columns {
    display: grid;
    grid-template: 372px / 230px 490px 190px;
    gap: 8px;
  }
  .columns > div {
    overflow-y: auto;
    overflow-wrap: anywhere;
  }
  h2,
  p {
    padding: 4px 9px;
  }
  .later {
    margin-top: 12px;
  }
  .preset {
    display: grid;
    grid-template-columns: 140px auto;
  }
  span {
    float: right;
  }
</style>
