import { flushSync, untrack } from 'svelte';

const LEAST_PAUSE_MS = 60;
/** The pause is this many times as long as the work that the last change caused. */
const REST_RATIO = 6;

/** Follows a value with pauses, so that what is costly to work out from it never holds up a drag. */
export function throttled<T>(read: () => T): { readonly current: T } {
  let current: T = $state.raw(untrack(read));
  let timer: ReturnType<typeof setTimeout> | undefined;
  let pause = LEAST_PAUSE_MS;

  function catchUp(): void {
    const began = performance.now();
    flushSync(() => ([timer, current] = [undefined, read()]));
    pause = Math.max(LEAST_PAUSE_MS, REST_RATIO * (performance.now() - began));
  }

  $effect(() => {
    read();
    timer ??= setTimeout(catchUp, pause);
  });
  $effect(() => () => clearTimeout(timer));
  return {
    get current(): T {
      return current;
    },
  };
}
