import { statSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { file, HEXV, textOf } from '../support/sandbox.js';
import { ctrl, editor, Pty, shellInTerminal } from '../support/terminal.js';

function expectRestored(screen: Pty) {
  expect(screen.terminal.buffer.active.type).toBe('normal');
  expect(screen.terminal.modes).toMatchObject({
    wraparoundMode: true,
    bracketedPasteMode: false,
    mouseTrackingMode: 'none',
  });
  expect(screen.output.lastIndexOf('\x1b[?25h')).toBeGreaterThan(screen.output.lastIndexOf('\x1b[?25l'));
}

describe('the terminal is left as it was found', () => {
  const watched = (command: string) =>
    shellInTerminal(
      `echo before; stty -g >mode; ${command}; echo "status $?"; stty -g | cmp - mode && echo same`,
    );

  it('after quitting', async () => {
    file('f', 'abc');
    const screen = await watched('hexv f').sees('quit');
    await screen.ends('q');
    expectRestored(screen);
    expect(screen.lines.slice(0, 3)).toEqual(['before', 'status 0', 'same']);
  });

  it.each([
    ['SIGTERM', 143],
    ['SIGHUP', 129],
    ['SIGINT', 130],
  ] as const)('after %s', async (signal, status) => {
    file('f', 'abc');
    const screen = await watched(
      `trap : INT; sh -c 'echo $$ >pid; exec "${process.execPath}" "${HEXV}" f'`,
    ).sees('quit');
    process.kill(Number(textOf('pid')), signal);
    await screen.exited;
    expectRestored(screen);
    expect(screen.text).toContain(`status ${status}\nsame`);
  });

  it('after an error inside hexv, which shows no stack', async () => {
    file('f', 'abc');
    file(
      'crash.cjs',
      "process.on('SIGUSR2', () => { throw new Error('boom'); }); require('fs').writeFileSync('pid', `${process.pid}`);",
    );
    const screen = await watched('NODE_OPTIONS="-r ./crash.cjs" hexv f').sees('quit');
    process.kill(Number(textOf('pid')), 'SIGUSR2');
    await screen.exited;
    expectRestored(screen);
    expect(screen.text).toMatch(/^before\nhexv: internal error: boom\n.*bug.*\nstatus 2\nsame/);
  });

  it('during Ctrl-Z, and taken again by fg', async () => {
    const screen = new Pty('bash', ['--norc', '-i'], {
      env: { PS1: 'ready> ', TERM: 'vt100', INPUTRC: file('inputrc', 'set enable-bracketed-paste off') },
    });
    await screen.send(`"${process.execPath}" "${HEXV}" ${file('f', 'abc')}\r`).sees('quit');
    await screen.send(`l${ctrl('Z')}`).sees(/Stopped[^]*ready>/);
    expectRestored(screen);
    await screen
      .resize(60, 20)
      .send('fg\r')
      .sees(() => screen.line(2).endsWith('│abc      │'));
    await screen.send('l').isAt(2);
  });
});

describe('the window', () => {
  it('can shrink to nothing and grow back, with the cursor keeping its offset', async () => {
    const screen = await editor([file('f', Buffer.alloc(5000, 'a'))]);
    const { mtimeNs } = statSync('f', { bigint: true });
    await screen.send(':1234\rx').sees('modified');
    await screen.resize(20, 5).sees('000004d2  61 │a │');
    await screen.resize(2, 24).sees(/^to\nsm/);
    await screen.resize(200, 50).sees(/│a{32} │[^]*0x4d2 \(1234\)/);
    expect(await screen.ends(':q!\r')).toBe(0);
    expect(statSync('f', { bigint: true })).toMatchObject({ mtimeNs, size: 5000n });
  });

  it('works under CI=true', async () => {
    await (await editor([file('f', 'abc')], { env: { CI: 'true' } })).send('x').sees(/modified[^]*│bc/);
  });

  it('has no colour under NO_COLOR, yet shows the cursor and edits', async () => {
    const screen = await editor([file('f', 'a\0\xff')], { env: { NO_COLOR: '1' } });
    await screen.send('R41:').sees('modified');
    expect(screen.textWhere(2, (cell) => cell.isInverse())).toBe('00');
    expect(screen.textWhere(2, (cell) => cell.isUnderline() && cell.isBold())).toBe('41A');
    await screen.send('\x1b:').sees('a command');
    expect(screen.output).not.toMatch(/\x1b\[[\d;]*\b(3[0-8]|4[0-8]|9\d)\b[\d;]*m/);
  });
});
