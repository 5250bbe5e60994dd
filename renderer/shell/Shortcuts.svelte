<script lang="ts">
  import { COMMANDS, type Command } from '../../protocol/commands.ts';
  import Dialog from '../controls/Dialog.svelte';
  import { keysOf } from '../shared/labels.ts';

  const { onclose }: { onclose: () => void } = $props();

  const commands = (...menus: string[]): string[][] =>
    (Object.keys(COMMANDS) as Command[])
      .filter((command) => menus.includes(COMMANDS[command].menu))
      .map((command) => [COMMANDS[command].label, keysOf(command)]);

  const GROUPS = {
    Playing: [...commands('Play'), ['Notes', 'A W S E D … L'], ['Octave down, up', 'Z X']],
    Patches: commands('File', 'Edit'),
    Views: commands('View', 'Help'),
    Plots: [
      ['Zoom; over an axis, that axis alone', 'Wheel + −'],
      ['Pan', 'Drag Arrows'],
      ['Show everything', '0'],
      ['Shrink an enlarged panel', 'Escape'],
    ],
    Curves: [
      ['Add a handle', 'Double-click Insert'],
      ['Choose the next or previous handle', 'PgDn PgUp'],
      ['Nudge it; ten times as far with Shift', 'Arrows'],
      ['Make it smooth or a corner', 'Double-click C'],
      ['Remove it', 'Delete'],
    ],
    Sliders: [
      ['Reset', 'Double-click'],
      ['Tie to a MIDI controller, or untie', 'Right-click'],
    ],
  };
</script>

<Dialog title="Keyboard shortcuts" width={780} {onclose}>
  <div class="groups">
    {#each Object.entries(GROUPS) as [title, rows] (title)}
      <section>
        <h3 class="caption">{title}</h3>
        {#each rows as [label, keys] (label)}
          <p class="row">
            <span class="grow">{label}</span>
            {#each keys.split(' ') as key (key)}<kbd>{key}</kbd>{/each}
          </p>
        {/each}
      </section>
    {/each}
  </div>
</Dialog>

<style>
  .groups {
    columns: 2;
    column-gap: 36px;
  }
  section {
    padding-bottom: 14px;
    break-inside: avoid;
  }
  p {
    height: 25px;
  }
</style>
