<script lang="ts">
  import { Headphones, Repeat, Square, Trash2 } from '@lucide/svelte';
  import { onDestroy } from 'svelte';
  import type { Point } from '../../engine/curves/spline.ts';
  import { SOUND_RATE } from '../../engine/runtime/sound-rate.ts';
  import { describeReplay, type SessionDetail } from '../../protocol/requests.ts';
  import IconButton from '../controls/IconButton.svelte';
  import JobBar from '../controls/JobBar.svelte';
  import Panel from '../plots/Panel.svelte';
  import { Job } from '../state/job.svelte.ts';
  import { ask, tell } from '../state/link.ts';
  import { notices, reporting } from '../state/notices.svelte.ts';
  import { transport } from '../state/transport.svelte.ts';
  import { showing } from '../state/views.svelte.ts';
  import { exportsOf } from './exports.ts';
  import Timeline from './Timeline.svelte';

  const { session, onchoose }: { session: SessionDetail; onchoose: (id: string) => void } = $props();
  const id = $derived(session.id);
  let { title, notes } = $derived(session);
  let selection: Point = $state.raw([0, 0]);
  let [loop, verdict] = $state([false, ''] as [boolean, string]);
  const job = new Job();

  const selected = $derived(selection[1] > selection[0]);
  const listening = $derived(transport.state.listening);
  const times = $derived(
    selection.slice(0, selected ? 2 : 1).map((sample) => (sample / SOUND_RATE).toFixed(3)),
  );

  function listen(): void {
    const [from, to] = selected ? selection : [selection[0] % session.samples || 0, session.samples];
    tell('listen', { id, from, to, loop });
  }

  const store = (): void => tell('editSession', { id, title, notes });

  const verify = reporting(async () => {
    verdict = '';
    verdict = describeReplay(await job.run('verifySession', { id }));
  });

  const replay = reporting(async () => {
    const made = await job.run('replayWithPatch', { id });
    notices.add('info', ['The replay is kept as a new session.', ...made.notes].join(' '));
    onchoose(made.id);
  });

  const resume = reporting(async () => {
    await ask('continueSession', { id, sample: selection[0] });
    showing.view = 'bench';
  });

  onDestroy(() => job.cancel());
</script>

<section class="card stack details" aria-label="Session">
  <div class="row">
    <input
      type="text"
      class="grow title"
      aria-label="Title"
      maxlength="200"
      bind:value={title}
      onchange={store}
    />
    <button title="Simulate it again, and compare with the recording" onclick={verify}>Check replay</button>
    <button title="Apply the same gesture to the patch on the bench" onclick={replay}>
      Replay with this patch
    </button>
    <button title="Return to the bench in the state at the cursor" onclick={resume}>
      Continue from here
    </button>
    <IconButton
      label="Delete; it can be restored"
      icon={Trash2}
      onclick={() => tell('deleteSession', { id })}
    />
  </div>
  <textarea rows="2" aria-label="Notes" placeholder="Notes" bind:value={notes} onchange={store}></textarea>
  <div class="row">
    <p class="muted grow clip" title={session.folder}>{session.patchName} · {session.folder}</p>
    <p role="status">{verdict}</p>
    <JobBar {job} label="Replaying" fraction={job.fraction} />
  </div>
</section>
<Panel
  title="Recording"
  subject={session.title}
  exports={exportsOf(session, selected ? selection : [0, session.samples])}
>
  {#snippet tools()}
    <span class="muted">Click to scrub, drag to select, scroll to zoom</span>
    <span class="times">{times.join(' – ')} s</span>
    <button onclick={() => (listening ? tell('stopListening', {}) : listen())}>
      {#if listening}<Square size={12} />Stop{:else}<Headphones size={13} />Listen{/if}
    </button>
    <IconButton
      label="Loop"
      icon={Repeat}
      pressed={loop}
      onclick={() => ((loop = !loop), listening && listen())}
    />
  {/snippet}
  <Timeline {session} bind:selection onselect={() => listening && listen()} />
</Panel>

<style>
  .details {
    flex: none;
    gap: 6px;
    padding: 10px 10px 4px;
  }
  .details > .row {
    min-height: 24px;
  }
  .title {
    font-weight: 600;
  }
  .times {
    margin: 0 12px;
  }
</style>
