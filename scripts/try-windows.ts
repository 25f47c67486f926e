// Tries the built hexv under Wine with Node for Windows: npm run try-windows [PATH/node.exe].
// It needs wine, and micromamba to fetch Node from conda-forge unless a node.exe is given.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, linkSync, readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { withFault } from '../test/support/faults.js';
import { enterSandbox, file, HEXV, leaveSandbox, randomBytes, textOf } from '../test/support/sandbox.js';
import { closeTerminals, Pty } from '../test/support/terminal.js';

const given = process.argv[2] && resolve(process.argv[2]);
enterSandbox();
const node = given ?? resolve('../node/node.exe');
// With no XDG variables, the state goes where it does on Windows.
const wine = { WINEPREFIX: resolve('../wine'), WINEDEBUG: '-all', XDG_STATE_HOME: '', XDG_CONFIG_HOME: '' };
const env = { ...process.env, ...wine, LANG: 'C.UTF-8' };
const onDriveZ = (path: string) => `Z:${path.replaceAll('/', '\\')}`;

/** Runs a line of cmd.exe. Output goes through files, since Node cannot use a pipe that Wine inherits. */
function cmd(line: string, extra = {}) {
  const command = line.replaceAll('hexv ', `"${onDriveZ(node)}" "${onDriveZ(HEXV)}" `);
  file('../line.bat', `@${command} >..\\out 2>..\\err\r\n@exit %errorlevel%\r\n`);
  const { status } = spawnSync('wine', ['cmd', '/c', '..\\line.bat'], {
    env: { ...env, ...extra },
    stdio: 'ignore',
  });
  return { status, out: textOf('../out'), err: textOf('../err') };
}

function succeeds(line: string) {
  const { status, out, err } = cmd(line);
  assert.deepEqual({ line, status, err }, { line, status: 0, err: '' });
  return out;
}

const inConsole = (args: string[]) => new Pty('wine', [node, HEXV, ...args], { env: wine, columns: 100 });

/**
 * Sends keys and waits until a word is printed. Wine's console takes escape sequences for text and breaks
 * lines within them, so neither the screen nor the spacing can be judged.
 */
function press(pty: Pty, keys: string, word: string) {
  const from = pty.output.length;
  const printed = () => stripVTControlCharacters(pty.output.slice(from).replace(/\s/g, ''));
  return pty.send(keys).sees(() => printed().includes(word));
}

const holds = (name: string, ...parts: (string | Buffer)[]) =>
  assert.ok(
    readFileSync(name).equals(Buffer.concat(parts.map((part) => Buffer.from(part)))),
    `${name} is wrong`,
  );
// Above the size that is read whole, so that the file is open while it is saved.
const LARGE = randomBytes(2 << 20);

const TRIALS: Record<string, () => unknown> = {
  'dump a file, redirected input and a pipe'() {
    file('f', 'Hi 日本');
    for (const line of ['hexv dump -p f', 'hexv dump -p <f', 'type f | hexv dump -p'])
      assert.equal(succeeds(line), '486920e697a5e69cac\n');
  },
  async 'dump to a console'() {
    await inConsole(['dump', '--color', 'never', file('f', 'café')]).sees('│café');
  },
  'patch in place, and to a copy in a folder'() {
    file('f', 'abc');
    succeeds('hexv patch f 0 41');
    succeeds('hexv patch f 1 42 -o ..\\work\\copy');
    assert.equal(cmd('hexv patch f 1 42 -o NUL').status, 0);
    assert.deepEqual([textOf('f'), textOf('copy'), existsSync('NUL')], ['Abc', 'ABc', false]);
  },
  'insert, delete and extend in a large, linked file'() {
    linkSync(file('large', LARGE), 'link');
    succeeds('hexv patch large --insert 0 4142');
    succeeds('hexv patch large --delete 0:1');
    succeeds('hexv patch large --extend end+2 43');
    holds('link', 'B', LARGE, '\0\0C');
  },
  'dump -r into a file, and replace -i'() {
    file('f', 'abc');
    file('rows', '1: 42\r\n');
    succeeds('hexv dump -r rows f');
    succeeds('hexv replace -i 63 4343 f');
    holds('f', 'aBCC');
  },
  'repair a save that was killed'() {
    file('f', 'a'.repeat(20_000));
    const fault = withFault('kill:writeSync:4');
    cmd('hexv patch f 0 41 19999 42', fault);
    holds('f', 'A'.padEnd(20_000, 'a'));
    assert.match(cmd('hexv patch f 1 61').err, /finished an interrupted save/);
    holds('f', 'A'.padEnd(19_999, 'a'), 'B');
  },
  async 'delete, undo, overwrite and save in the editor'() {
    const screen = await press(inConsole([file('edited', LARGE)]), '', 'quit');
    await press(screen, 'x\x13', 'Saved');
    holds('edited', LARGE.subarray(1));
    await press(screen, ':suspend\r', 'cannot');
    await press(screen, 'u\x13', 'Saved');
    holds('edited', LARGE);
    // Wine passes on no Esc, so typing comes last.
    await press(screen, 'R41', 'OVERWRITE');
    await press(screen, '\x13', 'Saved');
    holds('edited', 'A', LARGE.subarray(1));
    assert.equal(await screen.ends('\x11'), 0);
  },
  async 'edit standard input, with keys from the console'() {
    file('f', 'abc');
    file('../line.bat', `@"${onDriveZ(node)}" "${onDriveZ(HEXV)}" - <f\r\n`);
    const screen = await press(new Pty('wine', ['cmd', '/c', '..\\line.bat'], { env: wine }), '', 'quit');
    await press(screen, 'x:w piped\r', 'Saved');
    assert.equal(await screen.ends('q'), 0);
    holds('piped', 'bc');
  },
  'leave no journal or temporary file'() {
    const [user] = readdirSync(`${wine.WINEPREFIX}/drive_c/users`).filter((name) => name !== 'Public');
    assert.deepEqual(readdirSync(`${wine.WINEPREFIX}/drive_c/users/${user}/AppData/Local/hexv/journals`), []);
    assert.deepEqual(
      readdirSync('.').filter((name) => name.includes('hexv')),
      [],
    );
  },
};

try {
  if (!given) {
    const args = ['create', '-qy', '-p', '../node', '--platform', 'win-64', '-c', 'conda-forge', 'nodejs=20'];
    execFileSync('micromamba', args, { stdio: ['ignore', 'ignore', 'inherit'] });
  }
  execFileSync('winecfg', ['-v', 'win10'], { env, stdio: 'ignore' });
  for (const [name, trial] of Object.entries(TRIALS)) {
    try {
      await trial();
      console.log(`passed: ${name}`);
    } catch (error) {
      console.log(`FAILED: ${name}\n${error instanceof Error ? error.message : error}`);
      process.exitCode = 1;
    }
    await closeTerminals();
  }
} finally {
  // This stops only the Wine server of the prefix made above.
  spawnSync('wineserver', ['-k'], { env });
  leaveSandbox();
}
