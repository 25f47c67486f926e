// Preloaded by the build into one run of the editor, to save the bytecode of just what its first screen needs.
'use strict';
const { writeFileSync } = require('node:fs');
const vm = require('node:vm');

/** Smaller parts, which the shell commands share, keep all their bytecode. */
const LARGE_SOURCE = 100_000;

vm.Script = class extends vm.Script {
  constructor(source, options) {
    const { filename } = options;
    const isTrimmed = source.length > LARGE_SOURCE;
    super(source, isTrimmed ? { filename } : options);
    if (!isTrimmed) return;
    // The first screen is drawn before the event loop turns.
    setImmediate(() => {
      writeFileSync(`${filename}.cache`, this.createCachedData());
      process.exit();
    });
  }
};
