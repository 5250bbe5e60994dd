<script lang="ts">
  import { Maximize2, Minimize2 } from '@lucide/svelte';
  import { getContext, type Component, type Snippet } from 'svelte';
  import IconButton from '../controls/IconButton.svelte';
  import type { MenuItem } from '../controls/menu-item.ts';
  import Tabs from '../controls/Tabs.svelte';
  import { bench } from '../state/bench.svelte.ts';
  import { showing } from '../state/views.svelte.ts';
  import { collectPlots } from './exporting.ts';
  import ExportMenu from './ExportMenu.svelte';
  import { KEPT_TOOLS } from './kept-tools.ts';

  interface Props {
    title: string;
    /** Whose results these are, if not the patch's on the bench. Empty if the title says so. */
    subject?: string;
    /** Shown in place of the title. */
    tabs?: readonly string[];
    tab?: string;
    /** Its share of the room. */
    grow?: number;
    exports?: MenuItem[];
    tools?: Snippet;
    /** Its own tools include those that an enlarged panel keeps. */
    hasKept?: boolean;
    children: Snippet;
  }

  let {
    title,
    subject,
    tabs,
    tab = $bindable(),
    grow = 1,
    exports = [],
    tools,
    hasKept,
    children,
  }: Props = $props();
  const id = $props.id();
  const enlarged = $derived(showing.enlarged === id);
  const plots = collectPlots();
  const Kept: Component | undefined = getContext(KEPT_TOOLS);

  $effect(() => () => void (showing.enlarged === id && (showing.enlarged = undefined)));
</script>

<section class="card" class:enlarged style:flex={grow} aria-label={title}>
  <header class="row">
    {#if tabs}
      <Tabs label={title} options={tabs} bind:value={tab} />
    {:else}
      <h2 class="clip" class:named={subject}>
        {title}{#if subject}<span class="muted clip" title={subject}>{subject}</span>{/if}
      </h2>
    {/if}
    <div class="row tools">
      {#if enlarged && Kept && !hasKept}<Kept />{/if}
      {@render tools?.()}
    </div>
    <div class="row ends">
      <ExportMenu
        label="Export {title}"
        title={[tab ?? title, subject ?? bench.title].filter(Boolean).join(', ')}
        {plots}
        more={exports}
      />
      <IconButton
        label="{enlarged ? 'Shrink' : 'Enlarge'} {title}"
        icon={enlarged ? Minimize2 : Maximize2}
        onclick={() => (showing.enlarged = enlarged ? undefined : id)}
      />
    </div>
  </header>
  <div class="body">{@render children()}</div>
</section>

<style>
  section,
  .body {
    display: flex;
    flex-direction: column;
  }
  section {
    container: panel / inline-size;
  }
  .enlarged {
    position: absolute;
    z-index: 5;
    inset: 0;
  }
  header {
    flex: none;
    flex-wrap: wrap;
    gap: 0;
    min-height: 30px;
    padding: 0 3px 0 4px;
  }
  h2 {
    padding: 0 6px;
    font-weight: 600;
  }
  .named {
    display: flex;
    flex: 1000 1 auto;
  }
  /* It takes the room that is left over, so a long one cannot wrap the header. */
  h2 span {
    flex: 1;
    width: 0;
    margin-left: 8px;
    font-weight: 400;
  }
  .tools {
    flex: 1 1 0;
    justify-content: end;
    gap: 2px;
    min-width: min-content;
  }
  .ends {
    gap: 0;
    margin-left: auto;
  }
  .body {
    flex: 1;
    min-height: 0;
    padding: 0 0 3px 2px;
  }
</style>
