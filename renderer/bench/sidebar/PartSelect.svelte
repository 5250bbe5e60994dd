<script lang="ts">
  import { typeOf } from '../../../engine/instruments/registry.ts';
  import { words } from '../../shared/labels.ts';
  import { bench } from '../../state/bench.svelte.ts';

  /** These mean the same in every part that has them, so the pitch and the player's effort carry over. */
  const SHARED = ['roundTrip', 'radiation', 'gamma', 'zeta'];

  const { part }: { part: 'exciter' | 'resonator' } = $props();
  const schemas = $derived(bench.instrument[`${part}s`]);

  function change(type: string): void {
    const fields = schemas.find((schema) => typeOf(schema) === type)?.shape ?? {};
    const kept = Object.entries(bench.patch[part]).filter(([key]) => SHARED.includes(key) && key in fields);
    const gestures = bench.patch.gestures.filter(({ target }) => {
      const [owner, key] = target.split('.');
      return owner !== part || key in fields;
    });
    bench.edit([
      { path: part, value: { type, ...Object.fromEntries(kept) } },
      { path: 'gestures', value: gestures },
    ]);
    bench.commit();
  }
</script>

{#if schemas.length > 1}
  <label class="row">
    <span class="grow">Model</span>
    <select aria-label="Model of the {part}" bind:value={() => bench.patch[part].type, change}>
      {#each schemas.map(typeOf) as type (type)}<option value={type}>{words(type)}</option>{/each}
    </select>
  </label>
{/if}
