<script lang="ts">
  import { CircleCheck, CircleX, Info, TriangleAlert } from '@lucide/svelte';
  import type { Severity } from '../../core/diagnostics/diagnostic';

  const { severity, size = 14 }: { severity: Severity | 'done'; size?: number } = $props();

  const LOOKS = {
    error: { Icon: CircleX, color: 'var(--error)' },
    warning: { Icon: TriangleAlert, color: 'var(--warning)' },
    note: { Icon: Info, color: 'var(--text-faint)' },
    done: { Icon: CircleCheck, color: 'var(--accent)' },
  };
  const { Icon, color } = $derived(LOOKS[severity]);
</script>

<Icon {size} {color} role="img" aria-label={severity} />
