// Stands in for Electron's default app, which the build from npm lacks: `electron [FLAGS] APP [ARGS]`.
import { readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { app } from 'electron';

function adopt(path) {
  if (!statSync(path).isDirectory()) {
    app.setAppPath(dirname(path));
    return path;
  }
  const manifest = JSON.parse(readFileSync(join(path, 'package.json'), 'utf8'));
  app.setName(manifest.productName ?? manifest.name);
  app.setVersion(manifest.version);
  app.setAppPath(path);
  return join(path, manifest.main);
}

try {
  const argument = process.argv.slice(1).find((word) => !word.startsWith('-'));
  if (argument === undefined) throw new Error('Name the folder of the app to run.');
  Object.defineProperty(process, 'defaultApp', { value: true, enumerable: true });
  await import(pathToFileURL(adopt(resolve(argument))).href);
} catch (error) {
  console.error(error);
  app.exit(1);
}
