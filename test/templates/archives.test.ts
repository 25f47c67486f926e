import { expect } from 'vitest';
import { file, randomBytes } from '../support/sandbox.js';
import {
  expectEveryCheck,
  expectProblem,
  expectToSurvive,
  itUsing,
  parse,
  python,
  rowsOf,
  samples,
  sh,
  sound,
} from '../support/templates.js';

const LONG = `${'folder'.repeat(12)}/${'name'.repeat(15)}`;

function makeFiles() {
  file('noise.bin', randomBytes(700));
  sh(`seq 1000 > text.txt; : > empty; mkdir -p $(dirname ${LONG}); echo long > ${LONG}`);
}

itUsing('python:zipfile')('checks a ZIP of many deflated files in a small heap', () => {
  python(`import zipfile
with zipfile.ZipFile('a.zip', 'w', zipfile.ZIP_DEFLATED) as archive:
  for i in range(70000): archive.writestr(str(i), 'some text')`);
  expect(sh('NODE_OPTIONS=--max-old-space-size=32 hexv struct --check a.zip')).toBe('');
});

itUsing(
  'zip',
  'unzip',
  'python:zipfile',
)('reads ZIP as unzip does: plain, Zip64, streamed and prefixed', () => {
  makeFiles();
  sh(`all='text.txt noise.bin empty'
    zip -q -n .bin plain.zip $all; zip -q -n .bin -fz wide.zip $all; zip -q - $all | cat > streamed.zip
    zip -q -P secret locked.zip $all; echo note | zip -qz plain.zip
    cat text.txt plain.zip > prefixed.zip; cat text.txt wide.zip > prefixed-wide.zip; cp prefixed.zip adjusted.zip; zip -qA adjusted.zip`);
  // Unlike zip, Python gives the real offset in both of Zip64's end records.
  python(
    `import zipfile\nzipfile.ZIP_FILECOUNT_LIMIT = 0\nwith zipfile.ZipFile('both.zip', 'w') as z: z.write('text.txt')`,
  );
  const names = ['plain', 'wide', 'streamed', 'locked', 'prefixed', 'adjusted', 'both'];
  const archives = names.map((name) => sound('zip', `${name}.zip`));
  for (const [i, zip] of archives.entries()) {
    const listing = sh(`unzip -v ${names[i]}.zip || true`).replace(/ ([\da-f]{8}) {2}/g, ' 0x$1 ');
    expect(zip.rows('entries', 'real_size crc name')).toEqual(rowsOf(listing, /^ *(\d+) .* (0x\w+) (\S+)$/));
  }
  expect(sound('zip', 'prefixed-wide.zip').rows('entries', 'crc')).toEqual(
    archives[0].rows('entries', 'crc'),
  );
  const [plain] = archives;
  expect(plain.labels('entries')).toEqual([
    'text.txt, 3893 bytes, deflate',
    'noise.bin, 700 bytes, stored',
    'empty, 0 bytes, stored',
  ]);
  expectProblem(plain.flipped('entries[1].file.data'), 'entries[1].crc: bad checksum');
  expect(plain.flipped('entries[0].file.inflated').problems()).not.toEqual([]);

  const cut = plain.cut(Number(plain.get('entries._offset')));
  expect(cut.labels('files')).toEqual(['text.txt', 'noise.bin', 'empty']);
  expect(cut.problems()).toEqual(['_root: the end of the central directory is missing']);
  expectEveryCheck([...archives, cut]);
  for (const zip of archives.slice(0, 3))
    expectToSurvive(zip, 'end.entry_count', zip.bytes.length - (zip === plain ? 1 : 2));

  python(
    `import zipfile\nwith zipfile.ZipFile('outer.zip', 'w') as z: z.write('plain.zip'); z.write('text.txt')`,
  );
  expectProblem(
    sound('zip', 'outer.zip').cut(plain.bytes.length + 500),
    '_root: the end of the central directory is missing',
  );
});

itUsing('samples')('finds no problem in archives from other systems', () => {
  for (const format of ['zip', 'tar', 'gzip'])
    for (const path of samples(`fq/${format}`)) sound(format, path);
});

itUsing('tar')('reads each form of tar as tar does', () => {
  makeFiles();
  sh('ln -s text.txt soft; ln text.txt hard');
  for (const form of ['v7', 'ustar', 'gnu', 'pax']) {
    const owner = form === 'gnu' || form === 'pax' ? '--owner=:3000000' : '';
    sh(
      `tar cf a.tar --format=${form} ${owner} text.txt soft hard empty ${form === 'v7' ? '' : LONG} noise.bin`,
    );
    const tar = sound('tar', 'a.tar');
    expect(tar.rows('entries', 'data_size path'), form).toEqual(
      rowsOf(sh('tar tvf a.tar'), /^\S+ \S+ +(\d+) \S+ \S+ (\S+)/),
    );
    expectEveryCheck([tar]);
    expectProblem(tar.flipped('entries[1].header.name'), 'entries[1].header.checksum: bad checksum');
    expectToSurvive(tar, 'entries[0].header.name', 3000);
  }
  sh(
    'for i in $(seq 30); do echo x | dd of=holes bs=8k seek=$((2 * i)) status=none; done; tar cSf a.tar --hole-detection=raw holes text.txt',
  );
  expect(sound('tar', 'a.tar').rows('entries', 'path')).toEqual([['holes'], ['text.txt']]);
});

itUsing(
  'ar',
  'llvm-ar',
  'gcc',
  'nm',
)('reads the GNU, thin and BSD forms of ar as ar does', () => {
  makeFiles();
  sh(`echo 'int one(void) { return 1; }' | gcc -xc -c - -o a-name-of-more-than-16.o; all='a-name-of-more-than-16.o text.txt empty'
    ar rc gnu.a $all; ar rcT thin.a $all; llvm-ar rcS --format=bsd bsd.a $all`);
  for (const name of ['gnu.a', 'thin.a', 'bsd.a']) {
    const ar = sound('ar', name);
    const members = ar
      .items('members')
      .map((path) => [ar.get(`${path}.size - ${path}.bsd_length`), ar.get(`${path}.path`)]);
    expect(members.slice(-3), name).toEqual(rowsOf(sh(`ar tv ${name}`), /^\S+ \S+ +(\d+) .* (\S+)$/));
    expectToSurvive(ar, 'members[0].size');
  }
  expect(parse('ar', 'gnu.a').get('members[0].symbols.names[0]')).toBe('one');
});
