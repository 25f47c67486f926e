#!/usr/bin/env node
// The `hexv` command. It loads the bundle's parts with the bytecode that the build saved for them.
// V8 ignores bytecode from another version of itself, and compiles the source as usual.
const { readFileSync } = require('node:fs');
const { Script } = require('node:vm');

const loaded = new Map();

function load(name) {
  if (!/^\.\/(main|part-)/.test(name)) return require(name);
  if (!loaded.has(name)) {
    const filename = `${__dirname}/${name.slice(2)}`;
    const script = new Script(readFileSync(filename, 'utf8'), {
      filename,
      cachedData: readFileSync(`${filename}.cache`),
    });
    const module = { exports: {}, require: load };
    loaded.set(name, module);
    script.runInThisContext()(module, module.exports, load, __dirname, () => import('./ui.mjs'));
  }
  return loaded.get(name).exports;
}

load('./main.cjs');
