<script lang="ts">
  import NumberField from './NumberField.svelte';

  let { label, value = $bindable() }: { label: string; value: number } = $props();
</script>

<label class="field">
  {label}
  <NumberField {label} {value} width="100%" onchange={(typed) => (value = typed)} />
</label>
