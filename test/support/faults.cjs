// Preloaded into hexv to fail or die at a chosen file-system call: FAULT=kill:7, fail:7 or stop:fsyncSync:2.
const fs = require('node:fs');

const [kind, ...target] = (process.env.FAULT ?? '').split(':');
const { writeSync } = fs;
const CALLS =
  'openSync closeSync readSync writeSync fsyncSync ftruncateSync renameSync unlinkSync fchmodSync fchownSync fstatSync statSync mkdirSync accessSync readdirSync';
const counts = {};
let total = 0;
let isLoading = false;

const { readFileSync } = fs;
fs.readFileSync = (...args) => {
  isLoading = true;
  try {
    return readFileSync(...args);
  } finally {
    isLoading = false;
  }
};

for (const name of CALLS.split(' ')) {
  const real = fs[name];
  fs[name] = (...args) => {
    if (isLoading || args[0] === 1 || args[0] === 2) return real(...args);
    total++;
    counts[name] = (counts[name] ?? 0) + 1;
    const isDue =
      target.length === 1
        ? total === Number(target[0])
        : name === target[0] && counts[name] === Number(target[1]);
    if (!isDue) return real(...args);
    // A write that is cut short has written some of its bytes.
    if (name === 'writeSync' && kind !== 'stop')
      real(args[0], args[1], args[2], Math.floor(args[3] / 2), args[4]);
    if (kind === 'fail') throw Object.assign(new Error('injected'), { code: 'EIO', syscall: name });
    if (kind === 'stop') writeSync(2, 'stopping\n');
    process.kill(process.pid, kind === 'stop' ? 'SIGSTOP' : 'SIGKILL');
    return real(...args);
  };
}

if (kind === 'count') process.on('exit', () => writeSync(2, `${total}\n`));
