import { settings } from '../state/settings.svelte.ts';
import { SIGNALS } from '../../engine/plotting/drawing.ts';

const resolved = new Map<string, string>();

export const probeToken = (name: string): string => (SIGNALS.includes(name) ? name : 'extra');

/** A token of the theme as a colour that a canvas understands. Whoever calls it is redrawn with the theme. */
export function colourOf(token: string): string {
  const key = `${settings.theme} ${token}`;
  if (!resolved.has(key)) {
    const sample = document.body.appendChild(document.createElement('span'));
    sample.style.color = `var(--${token})`;
    resolved.set(key, getComputedStyle(sample).color);
    sample.remove();
  }
  return resolved.get(key) as string;
}
