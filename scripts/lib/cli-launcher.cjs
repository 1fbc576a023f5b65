#!/usr/bin/env node
// Starts the command line from V8's compiled code, which the build leaves beside each bundle.
// Compiling is a third of the start, and Node 20 has no cache of its own. V8 refuses code from
// another version of itself, and then compiles the source as usual.
'use strict';
const { readFileSync } = require('node:fs');
const { basename, join } = require('node:path');
const { Script } = require('node:vm');

const loaded = new Map();

function compiledCode(file) {
  try {
    return readFileSync(`${file}.v8`);
  } catch {
    return undefined;
  }
}

function load(name) {
  if (!name.startsWith('./')) return require(name);
  const file = join(__dirname, name);
  if (!loaded.has(file)) {
    const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(file, 'utf8')}\n})`;
    const script = new Script(source, { filename: file, cachedData: compiledCode(file) });
    const bundle = { exports: {}, script };
    loaded.set(file, bundle);
    script.runInThisContext()(bundle.exports, load, bundle, file, __dirname);
  }
  return loaded.get(file).exports;
}

// The build also puts a copy of this file in the place of each worker script.
const name = basename(__filename, '.js');
load(name.startsWith('worker') ? `./${name}.main.js` : './main.js');
module.exports = loaded;
