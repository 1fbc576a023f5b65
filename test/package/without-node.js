// Runs the built core in a context that has only the language, and three globals of every browser.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createContext, runInContext, SourceTextModule } from 'node:vm';

const context = createContext({ TextDecoder, TextEncoder, atob });
// A page has no shared memory unless it is cross-origin isolated.
runInContext('delete globalThis.SharedArrayBuffer', context);
const modules = new Map();

function find(specifier, { identifier }) {
  if (!specifier.startsWith('./')) throw new Error(`The core imports ${specifier}`);
  const path = join(dirname(identifier), specifier);
  if (!modules.has(path)) {
    const importModuleDynamically = (name, referrer) => run(find(name, referrer));
    const options = { context, identifier: path, importModuleDynamically };
    modules.set(path, new SourceTextModule(readFileSync(path, 'utf8'), options));
  }
  return modules.get(path);
}

async function run(module) {
  if (module.status === 'unlinked') await module.link(find);
  await module.evaluate();
  return module;
}

async function inPage(xylem) {
  const cyrillic = '<?xml version="1.0" encoding="windows-1251"?><a>\xc6</a>';
  const { root } = xylem.parseDocument(Uint8Array.from(cyrillic, (unit) => unit.charCodeAt(0)));
  root.append(new xylem.XmlElement('b'));
  return JSON.stringify({
    globals: [typeof process, typeof Buffer, typeof require, typeof setTimeout],
    tokens: [...xylem.PullParser.from('<a>x</a>')].length,
    errors: xylem.check('<a>&nbsp;</a>').errorCount,
    edited: root.toString(),
    formatted: xylem.format('<a><b/></a>'),
    count: xylem.query('<a><b/><b/></a>', 'count(//b)'),
    json: xylem.convert('<a>x</a>', { to: 'json', minify: true }),
    character: [...(await xylem.inspectCharacters('a'))][0].name,
  });
}

const core = await run(find('./core.js', { identifier: process.argv[2] }));
console.log(await runInContext(`(${inPage})`, context)(core.namespace));
