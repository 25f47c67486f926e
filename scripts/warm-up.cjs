// Preloaded by the build into one run of the editor, to save the bytecode of just what its first screen needs.
const { writeFileSync } = require('node:fs');
const vm = require('node:vm');

const { Script } = vm;
vm.Script = class extends Script {
  constructor(source, { filename }) {
    super(source, { filename });
    // The first screen is drawn before the event loop turns.
    setImmediate(() => {
      writeFileSync(filename.replace(/part$/, 'cache'), this.createCachedData());
      process.exit();
    });
  }
};
