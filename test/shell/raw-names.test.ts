import fc from 'fast-check';
import { isUtf8 } from 'node:buffer';
import { copyFileSync, mkdirSync, readdirSync, realpathSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { shortHash } from '../../src/storage/state-folder.js';
import { decodeName, encodeName, hasRawBytes } from '../../src/support/raw-names.js';
import { hexv, shell } from '../support/command.js';
import { withFault } from '../support/faults.js';
import { itAsRoot, itOnLinux, itWith } from '../support/needs.js';
import { fixture, stateFolder } from '../support/sandbox.js';
import { shellInTerminal } from '../support/terminal.js';

it('any bytes come back from a name, and UTF-8 is plain text', () => {
  const part = fc.oneof(
    fc.uint8Array({ maxLength: 3 }),
    fc.constantFrom('é', '\ufffd', '💀', '\u{10080}').map((text) => Buffer.from(text)),
    fc.constant(Buffer.from('edb2a9', 'hex')),
  );
  fc.assert(
    fc.property(fc.array(part), (parts) => {
      const bytes = Buffer.concat(parts);
      expect(encodeName(decodeName(bytes))).toEqual(bytes);
      expect(hasRawBytes(decodeName(bytes))).toBe(!isUtf8(bytes));
    }),
    { numRuns: 1000 },
  );
});

/** Defines two names that Node would decode alike. */
const NAMES = "n=$'caf\\xe9'; m=$'caf\\xe8';";

describe('a name that is not UTF-8', () => {
  for (const [where, setUp, path] of [
    ['as an argument', 'printf abc >$n', '$n'],
    ['behind a link', 'printf abc >$n; ln -s $n link', 'link'],
    ['in a folder', 'mkdir $n; printf abc >$n/f', '$n/f'],
    ['in a folder behind a link', 'mkdir $n; printf abc >$n/f; ln -s $n link', 'link/f'],
    ['in the working folder', 'mkdir $n; cd $n; printf abc >f', 'f'],
  ])
    itOnLinux(`is patched ${where}`, () => {
      const edits = `echo '0: 4a' | hexv dump -r - ${path}; hexv patch ${path} --insert 1 4b; hexv replace -i 63 4c ${path}`;
      const line = `${NAMES} ${setUp}; before=$(find "$OLDPWD" .); { ${edits}; } >/dev/null; cat ${path}; [ "$before" = "$(find "$OLDPWD" .)" ]`;
      expect(shell(`cd .; ${line}`)).toMatchObject({ status: 0, out: 'JKbL', err: '' });
    });

  itOnLinux('can be made, also through a link, and is kept apart from its like', () => {
    const line = `${NAMES} printf abc >$n; hexv patch $n 0 41 --output=$m >/dev/null; hexv diff --patch $n $m >$n.p
      ln -s $m.new link; hexv patch $n --script $n.p -o link >/dev/null; cat $n $m $m.new; ls | wc -l`;
    expect(shell(line)).toMatchObject({ out: 'abcAbcAbc5\n', err: '' });
  });

  itOnLinux('is spelled out in messages, and escaped in JSON', () => {
    expect(shell(`${NAMES} hexv dump $n`).err).toBe('hexv: caf\\xe9: no such file or directory\n');
    expect(shell(`${NAMES} printf a | tee $n >$m; hexv find 61 $n $m`).out).toMatch(/^caf\\xe9.*\ncaf\\xe8/);
    expect(shell(`${NAMES} hexv find --json 61 $n`).out).toContain('"caf\\udce9"');
  });

  itOnLinux('is refused where it would be taken for text', () => {
    for (const command of ['find "\\"$n\\"" f', 'patch f 0 "\\"$n\\""', 'dump --find "\\"$n\\"" f'])
      expect(shell(`${NAMES} printf abcdefgh >f; hexv ${command}`)).toMatchObject({
        status: 2,
        err: expect.stringContaining('is not UTF-8'),
      });
  });

  itWith('xxd')('names a C array as in xxd', () => {
    expect(shell(`${NAMES} printf a >$n; hexv dump -i $n`).out).toBe(shell(`${NAMES} xxd -i $n`).out);
  });

  for (const variable of ['XDG_STATE_HOME', 'HOME'])
    itOnLinux(`can be in ${variable} and TMPDIR`, () => {
      const line = `${NAMES} mkdir $n; unset XDG_STATE_HOME; export ${variable}=$PWD/$n TMPDIR=$PWD/$n/
        printf abc >f; hexv patch f 0 41 >/dev/null; cat f | hexv dump -p -s -1; find $n -name journals | wc -l`;
      expect(shell(line)).toMatchObject({ out: '63\n1\n', err: '' });
      expect(readdirSync('.')).toHaveLength(2);
    });

  itOnLinux('is repaired after an interrupted save, and leaves no temporary file', () => {
    shell(`${NAMES} mkdir $n; printf abc >$n/f; hexv patch $n/f --insert 0 41`, {
      env: withFault('kill:renameSync:2'),
    });
    expect(shell(`${NAMES} ls -A $n | wc -l; hexv patch $n/f 0 42 >/dev/null; ls -A $n`)).toMatchObject({
      out: '2\nf\n',
      err: expect.stringContaining('a save was interrupted'),
    });
  });

  itAsRoot('keeps its attributes and capabilities', () => {
    const line = `${NAMES} printf abc >$n; setfattr -n user.a -v b $n; setcap cap_net_raw=ep $n
      hexv patch $n --insert 0 41; hexv patch $n 0 42; getfattr -d $n; getcap $n`;
    expect(shell(line)).toMatchObject({ out: expect.stringMatching(/user.a="b".*cap_net_raw/s), err: '' });
  });

  itOnLinux('is shown, completed and saved by the editor', async () => {
    const screen = shellInTerminal(`${NAMES} printf abc >$n; mkdir dir$m; hexv $n && cat $n dir$m/copy`);
    await screen.sees('quit');
    await screen.sees('caf\\xe9');
    await screen.send('x:w\r').sees('Saved caf\\xe9');
    await screen.send('x:w di\t').sees('dircaf\\xe8/');
    await screen.send('copy\r').sees('Saved dircaf\\xe8/copy');
    expect(await screen.ends('q')).toBe(0);
    await screen.sees('bcc');
  });

  itOnLinux('keeps the highlights that version 1 stored for it', async () => {
    mkdirSync(stateFolder('files'), { recursive: true });
    copyFileSync(
      fixture('highlights-1.json'),
      `${stateFolder('files')}/${shortHash(`${realpathSync('.')}/caf\ufffd`)}.json`,
    );
    const screen = shellInTerminal(`${NAMES} printf 0123456789 >$n; ln -s $n link; hexv link`);
    await screen.isAt(7);
    expect(await screen.ends('q')).toBe(0);
    expect(hexv(['dump', '-p', 'link']).out).toBe('30313233343536373839\n');
  });
});
