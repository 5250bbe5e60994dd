import { untrack } from 'svelte';

const PAUSE_MS = 70;

/** Follows a value with pauses, so that what is costly to work out from it never holds up a drag. */
export function unhurried<T>(read: () => T): { readonly current: T } {
  let current: T = $state.raw(untrack(read));
  let timer: ReturnType<typeof setTimeout> | undefined;
  $effect(() => {
    read();
    timer ??= setTimeout(() => ([timer, current] = [undefined, read()]), PAUSE_MS);
  });
  $effect(() => () => clearTimeout(timer));
  return {
    get current(): T {
      return current;
    },
  };
}
