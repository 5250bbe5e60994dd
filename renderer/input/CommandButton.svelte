<script lang="ts">
  import { COMMANDS, type Command } from '../../protocol/commands.ts';
  import { run } from './commands.ts';
  import IconButton, { type Icon } from '../controls/IconButton.svelte';
  import { hintOf } from '../shared/labels.ts';

  const { command, ...rest }: { command: Command; icon: Icon; pressed?: boolean; disabled?: boolean } =
    $props();
</script>

<IconButton label={COMMANDS[command].label} title={hintOf(command)} onclick={() => run(command)} {...rest} />
