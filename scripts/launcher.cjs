#!/usr/bin/env node
// The `hexv` command. It loads the part of the bundle that the command line needs, with the bytecode
// that the build saved for it. V8 ignores bytecode from another version of itself, and compiles as usual.
const { existsSync, readFileSync } = require('node:fs');
const { Script } = require('node:vm');

const loaded = new Map();
const isPart = (name) => /^[\w-]+$/.test(name) && existsSync(`${__dirname}/${name}.part`);

function runPart(name) {
  const filename = `${__dirname}/${name}.part`;
  const cachedData = readFileSync(`${__dirname}/${name}.cache`);
  const module = { exports: {}, require: load };
  const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData });
  script.runInThisContext()(module, module.exports, load, __dirname, () => import('./ui.mjs'));
  return module.exports;
}

function load(id) {
  if (!id.startsWith('./')) return require(id);
  if (!loaded.has(id)) loaded.set(id, isPart(id.slice(2)) ? runPart(id.slice(2)) : require(`${id}.cjs`));
  return loaded.get(id);
}

// The name of a command, alone, may also mean a file of that name; only main.ts can tell.
const [first, ...rest] = process.argv.slice(2);
const isCommand = isPart(`command-${first}`);
runPart(!isCommand ? 'editor' : rest.length === 0 && existsSync(first) ? 'everything' : `command-${first}`);
