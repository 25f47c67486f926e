#!/usr/bin/env node
// The `hexv` command. It runs the files that the build made, each at the moment of need.
'use strict';
const { readFileSync } = require('node:fs');
const { Script } = require('node:vm');

// V8 accepts bytecode from another release of the same Node series, and then crashes. So the build
// puts a description of its own Node here, and any other Node compiles the source.
const thisNode = JSON.stringify([process.versions, process.platform, process.arch, process.config]);
const hasBytecode = thisNode === 'BUILT_WITH';

const parts = new Map();
const packages = new Map();
const chunks = {};
const changedFlags = [];

function applyFlags(value) {
  for (const flag of changedFlags) require('node:v8').setFlagsFromString(`--${flag.name}=${flag[value]}`);
}

/** Stands for `setV8Flag`. */
function setV8Flag(flag) {
  changedFlags.push(flag);
  applyFlags('wanted');
}

function compile(name) {
  const filename = `${__dirname}/${name}`;
  const cachedData = hasBytecode ? readFileSync(`${filename}.cache`) : undefined;
  const source = readFileSync(filename, 'latin1');
  // V8 accepts bytecode only under the flags that it was saved with.
  applyFlags('usual');
  const script = new Script(source, { filename, cachedData });
  applyFlags('wanted');
  return script.runInThisContext();
}

/** Stands for `import()`. A part runs those of its chunks that no other part has run yet. */
async function importPart(name) {
  if (!parts.has(name))
    parts.set(
      name,
      compile(`parts/${name}`)(chunks, importPart, require, requirePackage, setV8Flag, __dirname),
    );
  return parts.get(name);
}

/** Stands for `loadPackage`. */
function requirePackage(name) {
  if (!packages.has(name)) {
    const module = { exports: {} };
    compile(`packages/${name}/index.js`)(module, module.exports, require, `${__dirname}/packages/${name}`);
    packages.set(name, module.exports);
  }
  return packages.get(name);
}

if (process.env.HEXV_DEBUG) require('./stack-traces.cjs');
importPart('main.js');
