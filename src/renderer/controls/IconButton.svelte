<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';

  const {
    icon: Icon,
    label,
    onclick,
  }: { icon: LucideIcon; label: string; onclick: () => unknown } = $props();
</script>

<button type="button" class="button icon" title={label} aria-label={label} {onclick}>
  <Icon size={14} strokeWidth={1.75} />
</button>
