<script lang="ts">
  import { Circle, Flag, History, Keyboard, Moon, Pause, Play, Redo2, Sun, Undo2 } from '@lucide/svelte';
  import { COMMANDS } from '../../protocol/commands.ts';
  import IconButton from '../controls/IconButton.svelte';
  import Tabs from '../controls/Tabs.svelte';
  import CommandButton from '../input/CommandButton.svelte';
  import { run } from '../input/commands.ts';
  import { clock, hintOf } from '../shared/labels.ts';
  import { bench } from '../state/bench.svelte.ts';
  import { settings } from '../state/settings.svelte.ts';
  import { transport } from '../state/transport.svelte.ts';
  import { showing, VIEWS } from '../state/views.svelte.ts';
  import OutputControls from './OutputControls.svelte';
  import PatchMenu from './PatchMenu.svelte';
  import ScaleMenu from './ScaleMenu.svelte';

  const sounding = $derived(transport.state.playing || transport.state.listening);
  const recording = $derived(transport.state.recording);
  const otherTheme = $derived(settings.theme === 'dark' ? 'light' : 'dark');
</script>

<header>
  <div class="row">
    <PatchMenu />
    <button class="primary" title={hintOf('play')} onclick={() => run('play')}>
      {#if sounding}<Pause size={13} fill="currentColor" />Pause{:else}<Play
          size={13}
          fill="currentColor"
        />Play{/if}
    </button>
    <button class="record" class:recording title={hintOf('record')} onclick={() => run('record')}>
      <Circle size={10} fill="currentColor" color={recording ? 'currentColor' : 'var(--danger)'} />
      {recording ? `Stop ${clock(transport.status?.recordedSeconds ?? 0)}` : 'Record'}
    </button>
    <CommandButton command="keep" icon={History} />
    <CommandButton command="marker" icon={Flag} />
    <CommandButton command="undo" icon={Undo2} disabled={!bench.canUndo} />
    <CommandButton command="redo" icon={Redo2} disabled={!bench.canRedo} />
  </div>
  <nav>
    <Tabs label="View" options={VIEWS} bind:value={showing.view} caption={(view) => COMMANDS[view].label} />
  </nav>
  <div class="row end">
    <OutputControls />
    <IconButton
      label="Use the {otherTheme} theme"
      icon={otherTheme === 'light' ? Sun : Moon}
      onclick={() => settings.change({ theme: otherTheme })}
    />
    <ScaleMenu />
    <CommandButton command="shortcuts" icon={Keyboard} />
  </div>
</header>

<style>
  header {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 4px 8px;
    padding: 7px 0;
    container: top / inline-size;
  }
  .row {
    flex: 1 1 0;
    gap: 3px;
    min-width: max-content;
  }
  nav {
    padding: 2px;
    border-radius: 7px;
    background: var(--panel);
  }
  .end {
    justify-content: end;
  }
  .primary {
    width: 70px;
  }
  .record {
    min-width: 84px;
  }
  .record :global(svg) {
    color: var(--danger);
  }
  .recording {
    border-color: var(--danger);
    color: var(--danger);
  }
  @container top (width < 1180px) {
    .row {
      --longest: 98px;
      gap: 1px;
    }
    .end {
      --longest: 52px;
      --volume: 44px;
    }
    nav :global(button) {
      padding: 0 4px;
    }
  }
</style>
