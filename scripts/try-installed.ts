// Tries an installed hexv, given by its path, under the Node that is first on the PATH.
// The commands are chosen to load the kernels, the data files and the large packages.
import assert from 'node:assert/strict';
import { run } from '../test/support/command.js';
import { enterSandbox, file, leaveSandbox, textOf } from '../test/support/sandbox.js';
import { Pty } from '../test/support/terminal.js';

const hexv = process.argv[2];

const CASES: [args: string[], printed: RegExp][] = [
  [['dump', '-t', 'Hi 🧑‍🌾'], /│Hi 🧑‍🌾/],
  [['dump', '--style', 'xxd', '-t', 'Hi'], /^00000000: 4869 +Hi$/m],
  [['inspect', '-t', 'é🧑‍🌾'], /LATIN SMALL LETTER E WITH ACUTE/],
  [['find', '-c', '/[a-c]+\\d/', '-t', 'ab1 c2'], /^2$/m],
  [['find', '-c', '--encoding', 'shift-jis', '"日"', '-t', 'a'], /^0$/m],
  [['decode', 'html', '-t', '&eacute;'], /^é/],
  [['patch', '--insert', 'f', '0', '61'], /61/],
];

enterSandbox();
file('f', 'bc');
for (const [args, printed] of CASES) {
  const { out, err } = run(hexv, args);
  assert.equal(err, '', args.join(' '));
  assert.match(out, printed);
}
assert.equal(textOf('f'), 'abc');

const screen = await new Pty(hexv, ['f']).sees('quit');
assert.equal(await screen.ends('x:wq\r'), 0);
assert.equal(textOf('f'), 'bc');
leaveSandbox();
