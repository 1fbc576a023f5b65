// `build.js [app] [cli] [library]`: the parts named, or all three.
import { ensureDependencies } from './lib/dependencies.js';
import { Failure, script } from './lib/run.js';

await script(async () => {
  await ensureDependencies();
  const { buildApp, buildCli, buildRuntimeFinder } = await import('./lib/bundles.js');
  const { buildLibrary } = await import('./lib/library.js');
  const parts = {
    app: () => buildApp().then(buildRuntimeFinder),
    cli: buildCli,
    library: buildLibrary,
  };

  const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts);
  const unknown = names.find((name) => !Object.hasOwn(parts, name));
  if (unknown) throw new Failure(`cannot build "${unknown}": name app, cli or library`, 2);
  for (const name of names) await parts[name]();
});
