<script lang="ts">
  import { onMount } from 'svelte';
  import { messageOf } from '../../engine/errors.ts';
  import { SOUND_RATE } from '../../engine/runtime/sound-rate.ts';
  import type { SessionDetail, SessionSummary } from '../../protocol/requests.ts';
  import { clock } from '../shared/labels.ts';
  import { ask, on, tell } from '../state/link.ts';
  import { reporting } from '../state/notices.svelte.ts';
  import SessionPage from './SessionPage.svelte';

  let sessions: SessionSummary[] | undefined = $state.raw();
  let [search, wanted] = $state(['', '']);
  let bin = $state(false);
  /** Or why it cannot be opened. */
  let detail: SessionDetail | string | undefined = $state.raw();

  const deleted = $derived(sessions?.filter((session) => session.deleted).length ?? 0);
  const listed = $derived(
    (sessions ?? []).filter(
      ({ title, notes, deleted }) =>
        deleted === bin && `${title}\n${notes}`.toLowerCase().includes(search.toLowerCase()),
    ),
  );
  const chosen = $derived(listed.find(({ id }) => id === wanted) ?? listed.at(0));
  // As text, so that a renewed list does not reopen the session under the user's typing.
  const opening = $derived(
    chosen && !chosen.deleted && !chosen.damage ? `${chosen.samples} ${chosen.id}` : '',
  );

  const refresh = reporting(async () => {
    sessions = await ask('sessions', {});
    bin &&= deleted > 0;
  });
  onMount(() => (refresh(), on('sessionsChanged', refresh)));

  $effect(() => {
    const asked = opening;
    detail = undefined;
    if (!asked) return;
    void ask('session', { id: asked.replace(/^\d+ /, '') })
      .catch(messageOf)
      .then((answer) => asked === opening && (detail = answer));
  });

  const dateOf = (created: string): string =>
    new Date(created).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
</script>

<div class="workspace">
  <section class="card side stack" aria-label="Sessions">
    <input
      type="search"
      aria-label="Search titles and notes"
      placeholder="Search titles and notes"
      bind:value={search}
    />
    <div class="scrolls">
      {#each listed as { id, title, created, samples, damage } (id)}
        <button class="entry" aria-current={id === chosen?.id} onclick={() => (wanted = id)}>
          <div class="clip">{title}</div>
          <div class={damage ? 'problem' : 'muted'}>
            {damage ? 'Damaged' : `${dateOf(created)} · ${clock(samples / SOUND_RATE)}`}
          </div>
        </button>
      {/each}
    </div>
    {#if deleted > 0}
      <label class="row"><input type="checkbox" bind:checked={bin} />Show the deleted ({deleted})</label>
    {/if}
  </section>
  <div class="down">
    {#if typeof detail === 'object'}
      <SessionPage session={detail} onchoose={(id) => ([wanted, search] = [id, ''])} />
    {:else}
      <div class="card down">
        <div class="empty stack">
          {#if chosen?.deleted}
            <p>"{chosen.title}" has been deleted, but its files are kept.</p>
            <button onclick={() => tell('restoreSession', { id: chosen.id })}>Restore</button>
          {:else if chosen && (chosen.damage ?? detail)}
            <p class="problem">{chosen.damage ?? detail}</p>
            <button onclick={() => tell('deleteSession', { id: chosen.id })}>Delete</button>
          {:else if sessions && !chosen}
            <p>
              {search
                ? 'No session matches.'
                : 'Press Record while you play, or keep the last 30 seconds afterwards. The session appears here.'}
            </p>
          {/if}
        </div>
      </div>
    {/if}
  </div>
</div>

<style>
  input[type='search'] {
    flex: none;
  }
</style>
