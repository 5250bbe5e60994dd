<script lang="ts">
  import { onMount } from 'svelte';
  import { messageOf } from '../../engine/errors.ts';
  import BenchView from '../bench/BenchView.svelte';
  import FiguresView from '../figures/FiguresView.svelte';
  import DropZone from '../files/DropZone.svelte';
  import SaveDialog from '../files/SaveDialog.svelte';
  import { listenToKeys } from '../input/keyboard.ts';
  import { midi } from '../input/midi.svelte.ts';
  import MapsView from '../maps/MapsView.svelte';
  import SessionsView from '../sessions/SessionsView.svelte';
  import { startWindowOutput } from '../sound/window-output.ts';
  import { bench } from '../state/bench.svelte.ts';
  import { settings } from '../state/settings.svelte.ts';
  import { showing } from '../state/views.svelte.ts';
  import SteadyView from '../steady/SteadyView.svelte';
  import WorkshopView from '../workshop/WorkshopView.svelte';
  import Footer from './Footer.svelte';
  import Notices from './Notices.svelte';
  import ScoreBar from './ScoreBar.svelte';
  import Shortcuts from './Shortcuts.svelte';
  import TopBar from './TopBar.svelte';

  const COMPONENTS = {
    bench: BenchView,
    steady: SteadyView,
    maps: MapsView,
    sessions: SessionsView,
    figures: FiguresView,
    workshop: WorkshopView,
  };
  const View = $derived(COMPONENTS[showing.view]);
  let messagesHeight = $state(0);
  const close = (): void => (showing.dialog = undefined);

  // Before the plots are drawn, since they read their colours from the page.
  $effect.pre(() => {
    document.documentElement.dataset.theme = settings.theme;
    document.documentElement.style.setProperty('--scale', String(settings.scale));
  });

  onMount(() => {
    listenToKeys();
    startWindowOutput();
    void midi.connect();
  });
</script>

<div class="window">
  <TopBar />
  <main style:--messages="{messagesHeight}px">
    <h1 class="unseen">Oscillarium</h1>
    {#key `${showing.view} ${['bench', 'workshop'].includes(showing.view) && bench.opened}`}
      <svelte:boundary>
        <View />
        {#snippet failed(error, reset)}
          <div class="empty stack" role="alert">
            <p>This view could not be drawn: {messageOf(error)}</p>
            <button onclick={() => (bench.undo(), reset())}>Undo the last change and try again</button>
          </div>
        {/snippet}
      </svelte:boundary>
    {/key}
    <Notices bind:height={messagesHeight} />
  </main>
  <div><ScoreBar /></div>
  <Footer />
</div>
<DropZone />
{#if showing.dialog === 'saveAs'}
  <SaveDialog onclose={close} />
{:else if showing.dialog === 'shortcuts'}
  <Shortcuts onclose={close} />
{/if}

<style>
  .window {
    display: grid;
    grid-template: minmax(42px, auto) minmax(0, 1fr) auto 50px / minmax(0, 1fr);
    height: var(--window-height);
    padding: 0 var(--gap);
  }
  main {
    position: relative;
  }
</style>
