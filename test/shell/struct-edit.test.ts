import { readFileSync } from 'node:fs';
import { deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { hexv, hexvJson, run, shell } from '../support/command.js';
import { Subject } from '../support/field-edits.js';
import { itWith } from '../support/needs.js';
import { file, hex, randomBytes } from '../support/sandbox.js';

/** One grey pixel and a comment, with CRCs of zero. */
function rawPng() {
  const chunk = (type: string, body: Buffer) =>
    Buffer.concat([Buffer.of(0, 0, 0, body.length), Buffer.from(type), body, Buffer.alloc(4)]);
  return Buffer.concat([
    hex('89504e470d0a1a0a'),
    chunk('IHDR', hex('00000001 00000001 08 00 00 00 00')),
    chunk('tEXt', Buffer.from('Title\0dot')),
    chunk('IDAT', deflateSync(hex('00 80'))),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}

const png = () => file('a.png', new Subject(rawPng()).repair().bytes);

/** The output of a shell line that must succeed. */
function sh(line: string) {
  const { status, out, err } = shell(line);
  expect(status, `${line}\n${out}${err}`).toBe(0);
  return out;
}

function set(name: string, ...assignments: string[]) {
  const { status, err } = hexv(['struct', name, ...assignments.flatMap((each) => ['--set', each])]);
  expect({ status, err }).toEqual({ status: 0, err: '' });
}

describe('struct --set and --repair', () => {
  it('prints each change, and with -n writes nothing', () => {
    const before = readFileSync(png());
    const { out } = hexv(['struct', 'a.png', '-n', '--set', 'chunks[1].body.text="a=[b]\\e"']);
    expect(out).toMatch(
      /^0x0000002f {2}chunks\[1].body.text: "dot" -> "a=\[b].+"\n0x00000021 {2}chunks\[1].length: 9 -> 12\n0x00000032 {2}chunks\[1].crc: 0x\w{8} -> 0x\w{8}\n$/,
    );
    expect(out).not.toContain('\x1b');
    expect(readFileSync('a.png')).toEqual(before);
    expect(hexvJson(['struct', 'a.png', '-n', '--set', 'chunks[1 == 1 ? 0 : 1].body.width=2'])[0]).toEqual({
      path: 'chunks[0].body.width',
      offset: 16,
      old: '1',
      new: '2',
    });
  });

  it('writes a copy, or to a pipe', () => {
    const before = readFileSync(png());
    sh('hexv struct a.png --set chunks[0].body.width=9 -o b.png');
    expect(readFileSync('a.png')).toEqual(before);
    const piped = hexv(['struct', '--set', 'chunks[0].body.width=9', '-o', '-'], { input: before });
    expect(piped.bytes).toEqual(readFileSync('b.png'));
    expect(piped.err).toContain('width: 1 -> 9');
  });

  it.each([
    [['--set', 'chunks[0].body.width=2', '--set', 'chunks[0].body.bit_depth=3'], 2, 'must be one of'],
    [['--set', 'chunks[0].body.widht=2'], 2, 'did you mean "width"'],
    [['--set', 'chunks[0].body.width'], 2, 'PATH=VALUE'],
    [['--set', 'chunks.size=2'], 2, 'not a field'],
    [['--set', 'chunks[1].body.text=two', 'words'], 2, 'needs quotes'],
    [['--repair', '--check'], 2, 'cannot go with'],
    [['-o', 'b.png'], 2, 'go with --set or --repair'],
  ])('changes nothing for %j', (args, status, message) => {
    const before = readFileSync(png());
    expect(hexv(['struct', 'a.png', ...args])).toMatchObject({
      status,
      out: '',
      err: expect.stringContaining(message),
    });
    expect(readFileSync('a.png')).toEqual(before);
  });

  it('warns of damage, unless a later --set mends it', () => {
    png();
    expect(
      hexv([
        'struct',
        'a.png',
        '-n',
        '--set',
        'chunks[0].body.bit_depth=4',
        '--set',
        'chunks[0].body.color_type=2',
      ]).err,
    ).toContain('does not allow this depth');
    set('a.png', 'chunks[0].body.bit_depth=4', 'chunks[0].body.color_type=2', 'chunks[0].body.color_type=0');
    expect(hexv(['struct', 'a.png', '-n', '--set', 'chunks[0].body.height=2']).err).toContain(
      'too few pixels',
    );
  });

  it('repairs, and then has nothing to do', () => {
    file('b.png', rawPng());
    expect(hexvJson(['struct', '--repair', 'b.png']).map(({ path }) => path)).toEqual(
      [0, 1, 2, 3].map((i) => `chunks[${i}].crc`),
    );
    expect(hexv(['struct', '--repair', 'b.png'])).toMatchObject({
      status: 0,
      out: 'nothing to change\n',
      err: '',
    });
  });

  it('exits with 1 if the pixels stay damaged, though their CRC is mended', () => {
    sh(`hexv patch ${png()} 0x40 ff`);
    expect(hexv(['struct', '--repair', 'a.png'])).toMatchObject({
      status: 1,
      out: expect.stringMatching(/^.*chunks\[2].crc.*\n$/),
      err: expect.stringContaining('pixels.data: the compressed data is damaged'),
    });
    expect(hexv(['struct', '--check', 'a.png'])).toMatchObject({
      status: 1,
      out: expect.stringMatching(/^0x00000040 {2}pixels.data: /),
    });
  });

  it('exits with 1 if a copy stays wrong', () => {
    file(
      't.ksy',
      'meta: {id: t, encoding: ASCII}\nseq: [{id: a, type: strz}, {id: b, type: strz, -hexv-equals: a}]',
    );
    expect(hexv(['struct', '--repair', '--template', 't.ksy', file('t', 'ab\0c\0')])).toMatchObject({
      status: 1,
      err: expect.stringContaining('b: wrong value'),
    });
  });
});

describe('a sum that cannot be tested is told of by --check and --repair', () => {
  for (const [peer, line, note] of [
    [
      'xz',
      'xz --x86 --lzma2 -c a > f',
      'streams[0].blocks[0].check: not checked: hexv does not undo filters',
    ],
    [
      'zstd',
      'split -l 20 a && zstd -q --train x?? -o d && zstd -q -D d a -o f',
      'frames[0].checksum: not checked',
    ],
    [
      'zip',
      'zip -q -P key f.zip a b && mv f.zip f',
      'entries[0].crc and 1 more: not checked: the file is encrypted',
    ],
    [
      'zip',
      'zip -q -Z bzip2 f.zip a && mv f.zip f',
      'entries[0].crc: not checked: hexv expands only deflate',
    ],
    [
      'zip',
      'seq 99999 > c && zip -q -0 -s 64k f.zip c && mv f.zip f',
      'not checked: the file starts in another part',
    ],
  ])
    itWith(peer)(line, () => {
      sh(`seq 9999 > a; seq 9 > b; ${line}`);
      for (const option of ['--check', '--repair'])
        expect(hexv(['struct', option, 'f'])).toMatchObject({
          status: 0,
          err: expect.stringContaining(note),
        });
      expect(hexv(['struct', 'f']).err).toBe('');
    });
});

describe('--check finds a field that is at odds with the rest of the file', () => {
  const flac =
    'flac -s --force-raw-format --endian=big --sign=signed --channels=2 --bps=16 --sample-rate=44100 -o f a';
  const zip = 'zip -qX -fz f.zip a && mv f.zip f';
  for (const [peer, line, changes] of [
    [
      'flac',
      flac,
      ['maximum_block_size=16', 'sample_rate=48000', 'last_channel=0', 'top_bit=23', 'sample_count=9'].map(
        (change) => `blocks[0].body.${change}`,
      ),
    ],
    [
      'zip',
      zip,
      [
        'end.disk=1',
        'end.directory_disk=1',
        'end_64.directory_disk=1',
        'locator_64.disk=1',
        'locator_64.disk_count=2',
        'locator_64.offset=1',
      ],
    ],
  ] as const)
    itWith(peer)(peer, () => {
      sh(`seq 9999 | head -c 40000 > a; ${line}`);
      expect(hexv(['struct', '--check', 'f']).status).toBe(0);
      for (const change of changes) {
        expect(hexv(['struct', 'f', '--set', change, '-o', 'g']).status, change).toBe(0);
        expect(hexv(['struct', '--check', 'g']).status, change).toBe(1);
      }
    });
});

itWith('pngcheck')('a PNG with too few pixels passes, as it does pngcheck, but never in silence', () => {
  file('a.png', rawPng());
  hexv(['struct', '--repair', 'a.png']);
  const warned = { status: 0, err: expect.stringContaining('pixels.data: there are too few pixels') };
  for (const options of [['--set', 'chunks[0].body.height=9'], ['--check'], ['--repair']])
    expect(hexv(['struct', 'a.png', ...options])).toMatchObject(warned);
  sh('pngcheck a.png');
});

itWith('zip', 'xz')('a repair does not pass a file whose lengths or chunks are still wrong', () => {
  sh(`seq 999 > a; zip -qX z.zip a; xz -T1 -k a; xz -T2 -c a > b.xz; cp ${png()} b.png`);
  const longer = Number(sh('hexv struct z.zip entries[0].compressed_size')) + 2;
  for (const [name, assignment, problem] of [
    ['z.zip', 'entries[0].comment_length=2', 'runs past the end of the directory'],
    ['z.zip', `entries[0].compressed_size=${longer}`, 'runs into the directory'],
    ['z.zip', 'end.disk_entry_count=2', 'must equal entry_count'],
    ['b.xz', 'streams[0].blocks[0].header.size=999', 'gives another size'],
    ['b.png', 'chunks[1].type=TEXT', 'unknown chunk'],
    ['b.png', 'chunks[0].body.color_type=indexed', 'no PLTE'],
  ]) {
    sh(`hexv struct ${name} --set ${assignment} -o out`);
    expect(hexv(['struct', '--repair', 'out'])).toMatchObject({
      status: 1,
      err: expect.stringContaining(problem),
    });
  }
  sh(
    'hexv struct a.xz --set streams[0].index.records[0].size=999 && hexv struct --repair a.xz && xz -t a.xz',
  );
});

itWith('zip')("a ZIP entry's date, time and flags follow in its other header, which may differ", () => {
  sh('seq 99 > a; zip -qX z.zip a');
  set('z.zip', 'entries[0].date=2001-02-03', 'entries[0].file.time=04:05:06', 'entries[0].flags=utf8');
  const fields = (at: string) => hexv(['struct', 'z.zip', `[${at}.date, ${at}.time, ${at}.flags]`]).out;
  expect([fields('entries[0]'), fields('entries[0].file')]).toEqual(Array(2).fill('10819\n8355\n2048\n'));
  sh('hexv patch z.zip 10 00');
  expect(hexv(['struct', '--check', 'z.zip'])).toMatchObject({ status: 0, err: '' });
  expect(sh('hexv struct --repair z.zip')).toBe('nothing to change\n');
  expect(sh('hexv struct z.zip --set entries[0].name=new')).not.toContain('time');
});

describe("after an edit, the format's own tools accept", () => {
  itWith('pngcheck')('a PNG', () => {
    expect(run('pngcheck', [file('b.png', rawPng())]).out).toContain('CRC error');
    set(
      png(),
      'chunks[1].body.text="a longer café"',
      'chunks[1].body.keyword=Author',
      'chunks[0].body.bit_depth=4',
    );
    expect(sh('pngcheck -t a.png')).toMatch(/Author:\s+a longer caf[^]*OK.*4-bit/);
  });

  for (const [kind, line] of [
    ['plain', 'zip -q z.zip a b c'],
    ['Zip64', 'zip -q -fz z.zip a b c'],
    ['streamed', 'zip -q -n a - a b c | cat > z.zip'],
    ['with a program before it', 'zip -q y.zip a b c && cat b y.zip > z.zip && zip -qA z.zip'],
  ])
    itWith('zip', 'unzip')(`a ZIP, ${kind}`, () => {
      sh(`: > a; seq 999 > b; seq 99 > c; ${line}`);
      set(
        'z.zip',
        'entries[0].name="folder/first"',
        'entries[0].file.data="some text"',
        'entries[1].file.name="second"',
        'end.comment="note"',
      );
      set('z.zip', 'entries[0].name=one', 'entries[0].file.data="SOME TEXT"');
      expect(sh('unzip -t z.zip')).toMatch(/note[^]*one +OK\n.*second +OK\n.*c +OK\nNo errors/);
      expect(sh('unzip -p z.zip one')).toBe('SOME TEXT');
    });

  itWith('gzip')('a gzip file with a header CRC', () => {
    const body = gzipSync('hello').subarray(10);
    file(
      'a.gz',
      Buffer.concat([hex('1f8b080a 00000000 0003 6100 0000'), body.subarray(0, -8), Buffer.alloc(8)]),
    );
    expect(run('gzip', ['-t', 'a.gz']).status).toBe(1);
    sh('hexv struct --repair a.gz && gzip -t a.gz');
    set('a.gz', 'members[0].name=other.txt', 'members[0].time=2020-05-06');
    expect(sh('gzip -t a.gz && gzip -dN a.gz && cat other.txt && date -ur other.txt +%F')).toBe(
      'hello2020-05-06\n',
    );
  });

  itWith('tar')('a tar archive', () => {
    const long = 'n'.repeat(120);
    sh(`: > a; echo two > ${long}; tar --format=gnu -cf a.tar a ${long}`);
    set(
      'a.tar',
      `entries[0].data="${'x'.repeat(600)}"`,
      'entries[0].header.name=first',
      'entries[0].header.mode=0o751',
      `entries[1].extensions[0].name="${long}/${long}"`,
    );
    expect(sh('tar tvf a.tar')).toMatch(/^-rwxr-x--x .* 600 .* first\n.* n{120}\/n{120}\n$/);
    expect(sh('tar xOf a.tar')).toBe(`${'x'.repeat(600)}two\n`);
  });

  for (const [format, packets] of [
    ['pcap', 'packets[N].data'],
    ['pcapng', 'blocks[N].body.data'],
  ])
    for (const [flags, ip, address, transport] of [
      ['-4 10.0.0.1,10.0.0.2 -T 1,2', 'ipv4', '192.0.2.7', 'tcp'],
      ['-6 fe80::1,fe80::2 -u 1,2', 'ipv6', '2001:db8::7', 'udp'],
    ])
      itWith('tshark', 'text2pcap')(`${transport} over ${ip} in ${format}`, () => {
        sh(`for i in 1 2 3; do echo 0 ${'41 '.repeat(30)}; done | text2pcap -q -F ${format} ${flags} - c`);
        const at = (index: number) => `${packets.replace('N', String(index))}.${ip}`;
        set(
          'c',
          `${at(0)}.source=${address}`,
          `${at(1)}.body.payload="${'B'.repeat(41)}"`,
          `${at(2)}.body.source_port=9`,
        );
        const checks = ['ip', 'tcp', 'udp'].map((name) => `-o ${name}.check_checksum:TRUE`).join(' ');
        const fields = [
          `${ip.replace('v4', '')}.src`,
          `${transport}.checksum.status`,
          'ip.checksum.status',
          `${transport}.payload`,
          'frame.len',
          'frame.cap_len',
        ];
        const rows = sh(`tshark -n -r c ${checks} -T fields ${fields.map((name) => `-e ${name}`).join(' ')}`)
          .trim()
          .split('\n')
          .map((row) => row.split('\t'));
        expect(rows.map((row) => row.slice(1, 3))).toEqual(Array(3).fill(['1', ip === 'ipv4' ? '1' : '']));
        expect([rows[0][0], rows[1][3], rows[1][4]]).toEqual([address, '42'.repeat(41), rows[1][5]]);
      });

  itWith('xz')('an xz file', () => {
    sh('seq 99 | xz > a.xz');
    set('a.xz', 'streams[0].blocks[0].header.filters[0].properties=10');
    expect(sh('xz -t a.xz && xz -lvv a.xz')).toContain('dict=1MiB');
  });

  itWith('flac', 'metaflac')('a FLAC file', () => {
    file('a.raw', randomBytes(20000));
    sh(
      'flac -s --force-raw-format --endian=big --sign=signed --channels=1 --bps=16 --sample-rate=8000 --no-seektable -T TITLE=a a.raw',
    );
    set('a.flac', 'blocks[1].body.comments[0].text="TITLE=Something longer"');
    expect(sh('flac -st a.flac && metaflac --show-tag=TITLE a.flac')).toBe('TITLE=Something longer\n');
  });

  itWith(
    'gcc',
    'ar',
    'readelf',
    'nm',
  )('an object file and a library', () => {
    sh(
      'for f in f g; do echo "int $f(void) { return 1; }" | gcc -c -xc - -o $f.o; done; echo note > n; ar rcs l.a f.o n g.o',
    );
    set('l.a', 'members[2].data="a longer note"');
    expect(sh('nm -s l.a 2>/dev/null; ar p l.a n')).toMatch(/f in f.o\ng in g.o[^]*a longer note$/);
    set('f.o', 'header.flags=0x55');
    expect(sh('readelf -h f.o')).toMatch(/Flags: +0x55/);
    expect(hexv(['struct', 'f.o', '--set', 'sections[1].name=.longer']).err).toContain('cannot change size');
  });

  itWith('openssl')('a certificate', () => {
    sh('openssl req -x509 -newkey ed25519 -nodes -keyout key -subj /CN=example -outform der -out c.der');
    const { path } = hexvJson(['struct', 'c.der']).findLast(({ value }) => value === 'example');
    set('c.der', `${path}="${'x'.repeat(200)}"`);
    expect(sh('openssl x509 -inform der -in c.der -noout -subject')).toMatch(/CN ?= ?x{200}\n/);
  });

  itWith('exiftool')('Exif in a PNG, whose text is moved', () => {
    sh(`exiftool -q -overwrite_original -EXIF:Artist=Somebody -EXIF:Software=Something ${png()}`);
    const pathOf = (text: string) => hexvJson(['struct', 'a.png']).find(({ value }) => value === text).path;
    set('a.png', `${pathOf('Somebody')}="Somebody else entirely"`, `${pathOf('Something')}="Other"`);
    expect(sh('exiftool -s3 -Artist -Software -validate -warning a.png')).toBe(
      'Somebody else entirely\nOther\nOK\n',
    );
    expect(readFileSync('a.png', 'latin1')).not.toContain('Something');
  });
});
