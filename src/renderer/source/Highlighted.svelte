<script lang="ts">
  import { colour, Mode } from '../../core/view/highlighter';
  import { styleRuns } from './style-runs';

  /** A short piece of XML, from its start. */
  const { text }: { text: string } = $props();

  const runs = $derived.by(() => {
    // Markup is ASCII, so one byte can stand for each UTF-16 unit.
    const bytes = Uint8Array.from({ length: text.length }, (_, at) =>
      Math.min(0xff, text.charCodeAt(at)),
    );
    const styles = new Uint8Array(bytes.length);
    colour(bytes, styles, { at: 0, mode: Mode.content }, bytes.length);
    return [...styleRuns(styles, 0, styles.length)];
  });
</script>

{#each runs as { from, to, className } (from)}<span class={className}>
    {text.slice(from, to)}
  </span>{/each}
