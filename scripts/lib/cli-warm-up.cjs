// Runs the built command line once, and saves the code that V8 compiled on the way.
const { writeFileSync } = require('node:fs');

const [launcher] = process.argv.splice(2, 1);
const loaded = require(launcher);
process.on('exit', () => {
  for (const [file, { script }] of loaded) writeFileSync(`${file}.v8`, script.createCachedData());
});
