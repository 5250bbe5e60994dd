import { MediaQuery } from 'svelte/reactivity';
import { settingsSchema, type Settings } from '../../protocol/settings.ts';
import { tell } from './link.ts';

const prefersLight = new MediaQuery('prefers-color-scheme: light');

class StoredSettings {
  values: Settings = $state.raw(settingsSchema.parse({}));
  readonly theme: 'light' | 'dark' = $derived(
    this.values.theme === 'system' ? (prefersLight.current ? 'light' : 'dark') : this.values.theme,
  );
  readonly scale: number = $derived(this.values.scale);

  change(changes: Partial<Settings>): void {
    this.values = { ...this.values, ...changes };
    tell('settings', { changes });
  }
}

export const settings = new StoredSettings();
