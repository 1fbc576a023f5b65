<script lang="ts">
  import icon from '../../../build/icon.svg';
  import { app } from '../state/app.svelte';
  import Dialog from './Dialog.svelte';
</script>

<Dialog title="About Xylem" width={460}>
  <div class="about">
    <img src={icon} alt="" width="72" height="72" />
    <div>
      <p>Opens any XML file, however large or broken, and says what is wrong in plain words.</p>
      <p class="small">
        Version {app.versions.xylem} · Electron {app.versions.electron}<br />
        MIT licence. No document ever leaves this computer.
      </p>
    </div>
  </div>
</Dialog>

<style>
  .about {
    display: flex;
    align-items: start;
    gap: var(--space-4);
  }
  .small {
    margin-top: var(--space-2);
    color: var(--text-soft);
    font-size: var(--font-small);
    user-select: text;
  }
</style>
