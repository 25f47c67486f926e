// Checks that an installed hexv, given by its path, opens its editor and saves an edit.
import assert from 'node:assert/strict';
import { enterSandbox, file, leaveSandbox, textOf } from '../test/support/sandbox.js';
import { Pty } from '../test/support/terminal.js';

enterSandbox();
const screen = await new Pty(process.argv[2], [file('f', 'abc')]).sees('quit');
assert.equal(await screen.ends('x:wq\r'), 0);
assert.equal(textOf('f'), 'bc');
leaveSandbox();
