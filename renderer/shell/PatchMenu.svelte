<script lang="ts">
  import { presetPatch, PRESETS } from '../../engine/editing/presets.ts';
  import { COMMANDS } from '../../protocol/commands.ts';
  import type { Answer } from '../../protocol/requests.ts';
  import Popover from '../controls/Popover.svelte';
  import { run } from '../input/commands.ts';
  import { keysOf } from '../shared/labels.ts';
  import { bench } from '../state/bench.svelte.ts';
  import { ask } from '../state/link.ts';
  import { reporting } from '../state/notices.svelte.ts';

  const FILE_COMMANDS = ['open', 'save', 'saveAs', 'exportPatch'] as const;
  const WHEN = new Intl.DateTimeFormat(undefined, {
    month: 'short',
    day: 'numeric',
    hour: 'numeric',
    minute: '2-digit',
  });

  interface Entry {
    name: string;
    /** It is searched too. */
    about?: string;
    aside?: string;
    current?: boolean;
    open: () => void;
  }

  let stored: Answer<'patches'> = $state.raw({ patches: [], recent: [], unsaved: [] });
  let search = $state('');

  const refresh = reporting(async () => {
    search = '';
    stored = await ask('patches', {});
  });
  const openStored = reporting(async (folder: 'patches' | 'recent', name: string) =>
    bench.open(await ask('readPatch', { folder, name }), folder === 'patches'),
  );

  const plain = (text: string): string => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  const found = (entries: Entry[]): Entry[] =>
    entries.filter(({ name, about }) =>
      plain(search)
        .split(/\s+/)
        .every((word) => plain(`${name} ${about ?? ''}`).includes(word)),
    );
  const presets = (playable: boolean): Entry[] =>
    PRESETS.filter((preset) => (preset.playable ?? false) === playable).map(({ name, summary }) => ({
      name,
      about: summary,
      aside: playable ? undefined : summary,
      current: name === bench.title && !bench.savedAs,
      open: () => bench.open(presetPatch(name)),
    }));

  const groups = $derived({
    instruments: found(presets(true)),
    library: found(
      stored.patches.map((name) => ({
        name,
        current: name === bench.savedAs,
        open: () => openStored('patches', name),
      })),
    ),
    unsaved: found(
      stored.unsaved.map(({ name, time }) => ({
        name,
        aside: WHEN.format(time),
        open: () => openStored('recent', name),
      })),
    ),
    figures: found(presets(false)),
    recent: found(stored.recent.map((name) => ({ name, open: () => openStored('recent', name) }))),
  });

  function onkey(event: KeyboardEvent, close: () => void): void {
    // A search field would only empty itself.
    if (event.key === 'Escape') return (event.preventDefault(), close());
    const all = Object.values(groups).flat();
    const first = all.find(({ name }) => plain(name).startsWith(plain(search.trim()))) ?? all.at(0);
    if (event.key !== 'Enter' || !search.trim() || !first) return;
    event.preventDefault();
    close();
    first.open();
  }
</script>

<Popover label="Patch" text="{bench.title}{bench.modified ? ' •' : ''}" onopen={refresh}>
  {#snippet children(close)}
    {#snippet group(title: string, entries: Entry[])}
      <h2 class="caption">{title}</h2>
      {#each entries as { name, about, aside, current, open } (name)}
        <button class="entry" title={about} aria-current={current} onclick={() => (close(), open())}>
          <div class="preset" class:dated={!about}>
            {name}{#if aside}<span class="muted clip" aria-hidden="true">{aside}</span>{/if}
          </div>
        </button>
      {:else}
        <p class="muted">{search ? 'No match' : 'Nothing yet'}</p>
      {/each}
    {/snippet}
    <input
      type="search"
      aria-label="Search the patches"
      placeholder="Search by name or description"
      bind:value={search}
      onkeydown={(event) => onkey(event, close)}
      {@attach (field) => field.focus()}
    />
    <div class="columns">
      <div>
        {@render group('Instruments', groups.instruments)}
      </div>
      <div>{@render group('The papers’ figures', groups.figures)}</div>
      <div>
        <h2 class="caption">File</h2>
        {#each FILE_COMMANDS as command (command)}
          <button class="entry" onclick={() => (close(), run(command))}>
            {COMMANDS[command].label}<span class="muted">{keysOf(command)}</span>
          </button>
          {#if command === 'open'}
            <button
              class="entry"
              title="Sets a recorded note beside the model"
              onclick={() => (close(), run(command))}
            >
              Open a sound file…
            </button>
          {/if}
        {/each}
        {@render group('Your library', groups.library)}
        {#if stored.unsaved.length > 0}{@render group('Unsaved work', groups.unsaved)}{/if}
        {@render group('Recent', groups.recent)}
      </div>
    </div>
  {/snippet}
</Popover>

<style>
  input {
    width: 100%;
    margin-bottom: 6px;
  }
  .columns {
    display: grid;
    grid-template: 384px / 21fr 46fr 26fr;
    gap: 8px;
    width: min(980px, var(--window-width) - 40px);
  }
  .columns > div {
    min-width: 0;
    overflow-y: auto;
    overflow-wrap: anywhere;
  }
  h2,
  p {
    padding: 4px 9px;
  }
  h2:not(:first-child) {
    margin-top: 12px;
  }
  .preset {
    display: grid;
    grid-template-columns: 140px auto;
  }
  .dated {
    grid-template-columns: 1fr auto;
    gap: 6px;
  }
  span {
    float: right;
  }
</style>
