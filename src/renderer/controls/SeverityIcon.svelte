<script lang="ts">
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import CircleX from '@lucide/svelte/icons/circle-x';
  import Info from '@lucide/svelte/icons/info';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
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
