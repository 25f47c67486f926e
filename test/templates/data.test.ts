import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { templateNamed } from '../../src/structure/structure.js';
import { builtInIndex } from '../../src/structure/template/library.js';
import { randomBytes, ROOT } from '../support/sandbox.js';
import {
  expectEveryCheck,
  expectProblem,
  expectToSurvive,
  formatOf,
  itUsing,
  python,
  PYTHON,
  rowsOf,
  sample,
  sh,
  sound,
} from '../support/templates.js';

itUsing('sqlite3')('reads SQLite as sqlite3 does', () => {
  for (const setting of [
    "encoding='UTF-8'",
    "encoding='UTF-16be'",
    'auto_vacuum=2',
    'page_size=65536',
    'secure_delete=0',
  ]) {
    sh(
      'rm -f a.db; sqlite3 a.db',
      `pragma page_size=512; pragma ${setting}; create table t(n, text, real, other);
      insert into t values (-8388608, 'héllo', 2.5, null), (1 << 40, '', 0.1, x'01ff');
      create table big(n, data); create index by_data on big(data);
      insert into big select value, printf('%.*c', value * 7, 'x') from generate_series(1, 120); delete from big where n % 3 = 0;`,
    );
    const db = sound('sqlite', 'a.db');
    const pages = rowsOf(
      sh(`sqlite3 a.db "select pageno, ncell from dbstat where pagetype != 'overflow'"`),
      /(\d+)\|(\d+)/,
    );
    expect(
      pages.map(([page]) => [page, db.get(`pages[${Number(page) - 1}].tree.cell_count`)]),
      setting,
    ).toEqual(pages);
    const root = Number(sh(`sqlite3 a.db "select rootpage from sqlite_schema where name = 't'"`));
    const cells = `pages[${root - 1}].tree.cells`;
    expect(db.labels(`${cells}[0].cell.record.columns`)).toEqual(['-8388608', 'héllo', '2.5', 'null']);
    expect(db.rows(`${cells}[1].cell.record.columns`, 'value').flat()).toEqual([2 ** 40, '', 0.1, '01ff']);
    expect(db.label(`${cells}[0]`)).toBe('1: -8388608, héllo, 2.5, ...');
    if (setting.includes('UTF-8')) expectToSurvive(db, 'pages[0].header.page_count', 1024);
  }
});

itUsing('sfdisk')('reads MBR and GPT as sfdisk does', () => {
  const partition = (name: string, script: string) => {
    sh(`truncate -s 200K ${name}; sfdisk -q ${name}`, script);
    return JSON.parse(sh(`sfdisk -J ${name}`)).partitiontable.partitions as Record<string, string | number>[];
  };
  const dos = partition('dos.img', 'label: dos\n10,20,c,*\n40,300,5\n50,30,83\n100,40,82\n');
  const mbr = sound('mbr', 'dos.img');
  const paths = [
    'partitions[0]',
    'partitions[1]',
    'partitions[1].extended.partition',
    'partitions[1].extended.next.extended.partition',
  ];
  expect(paths.map((path) => mbr.fields(path, 'start sector_count type.to_i'))).toEqual(
    dos.map(({ start, size, type }) => [start, size, parseInt(String(type), 16)]),
  );
  expect(mbr.labels('partitions').slice(0, 3)).toEqual([
    'fat32_lba, 20 sectors at 10',
    'extended, 300 sectors at 40',
    'empty',
  ]);
  expectToSurvive(mbr, 'partitions[0].type', 2000);

  const table = partition(
    'gpt.img',
    'label: gpt\nfirst-lba: 34\nstart=40,size=20,type=U,name=Boot\nstart=100,size=50,type=L,name=Données\n',
  );
  const gpt = sound('gpt', 'gpt.img');
  for (const copy of ['primary', 'backup']) {
    for (const [i, { start, size, name, uuid }] of table.entries()) {
      const path = `${copy}.partitions[${i}]`;
      expect(gpt.fields(path, 'first_sector last_sector')).toEqual([start, Number(start) + Number(size) - 1]);
      expect(gpt.label(`${path}.id`)).toBe(String(uuid).toLowerCase());
      if (i === 0) expect(gpt.get(`${path}.name`)).toBe(name);
    }
    expectProblem(gpt.flipped(`${copy}.partitions[0].id`), `${copy}.partitions_crc: bad checksum`);
    expectProblem(gpt.flipped(`${copy}.disk_id`), `${copy}.crc: bad checksum`);
  }
  expect(gpt.labels('primary.partitions').slice(0, 3)).toEqual([
    'efi_system, Boot',
    'linux, Données',
    'unused',
  ]);
  expectEveryCheck([gpt]);
  expectToSurvive(gpt, 'primary.disk_id', 20_000);
});

itUsing('python:fontTools')('reads TrueType as fontTools does, and checks its sums', () => {
  python(`from fontTools.fontBuilder import FontBuilder
from fontTools.ttLib import TTCollection, TTFont
from fontTools.ttLib.tables._g_l_y_f import Glyph
font = FontBuilder(1024, isTTF=True)
font.setupGlyphOrder(['.notdef', 'A']); font.setupCharacterMap({65: 'A'}); font.setupGlyf({'.notdef': Glyph(), 'A': Glyph()})
font.setupHorizontalMetrics({'.notdef': (500, 0), 'A': (600, 0)}); font.setupHorizontalHeader(ascent=800, descent=-200)
font.setupNameTable({'familyName': 'Tiny', 'styleName': 'Bold'}); font.setupOS2(usWeightClass=700); font.setupPost(); font.save('a.ttf')
both = TTCollection(); both.fonts = [TTFont('a.ttf'), TTFont('a.ttf')]; both.save('a.ttc')`);
  const font = sound('truetype', 'a.ttf');
  const tables = rowsOf(sh(`${PYTHON} -m fontTools.ttx -l a.ttf`), /^ {4}(.{4}) +(0x\w+) +(\d+) +(\d+)/);
  expect(font.rows('font.tables', 'tag checksum length offset')).toEqual(tables);
  const table = (tag: string) => `font.tables[${tables.findIndex(([each]) => each === tag)}]`;
  expect(
    ['head', 'hhea', 'OS/2'].map((tag, i) =>
      font.get(`${table(tag)}.body.${['units_per_em', 'descender', 'weight'][i]}`),
    ),
  ).toEqual([1024, -200, 700]);
  expect(font.labels(`${table('name')}.body.names`)).toContain('family: Tiny');
  expectEveryCheck([font]);
  expectProblem(font.flipped(`${table('name')}.body`), `${table('name')}.checksum: bad checksum`);
  expectToSurvive(font, 'font.table_count', 400);
  expect(sound('truetype', 'a.ttc').rows('collection.members', 'font.table_count').flat()).toEqual([
    tables.length,
    tables.length,
  ]);
});

itUsing('openssl')('reads DER and BER as openssl asn1parse does', () => {
  sh(`openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -subj /CN=Tiny -out cert.pem
    openssl x509 -in cert.pem -outform der -out cert; openssl pkey -in key.pem -outform der -out key
    openssl pkey -in key.pem -pubout -outform der -out public
    echo hello | openssl cms -sign -signer cert.pem -inkey key.pem -stream -outform der -out streamed`);
  for (const name of ['cert', 'key', 'public', 'streamed']) {
    const der = sound('der', name);
    const items = der
      .nodes()
      .filter(({ field }) => field.name === 'length')
      .map(({ parent, value }) => [parent!.offset, value]);
    const listing = sh(`openssl asn1parse -inform der -in ${name}`).replaceAll('l=inf', 'l=-1');
    expect(items, name).toEqual(rowsOf(listing, /^ *(\d+):d=.* l= *(-?\d+)/));
    expectToSurvive(der, 'items[0].length');
  }
  const cert = sound('der', 'cert');
  const labels = cert.nodes().map((node) => cert.structure.descriptionOf(node).label);
  for (const label of ['object_identifier, 2.5.4.3', 'utf8_string, Tiny', 'context 0, 3 bytes'])
    expect(labels).toContain(label);
});

itUsing('samples')('finds no problem in the smallest file of each format', () => {
  const formats = {
    riff: ['AudioVideoInterleave.avi', 'wav.wav', 'webp.webp'],
    mp4: ['Mpeg4.mp4', 'mp4-with-audio.mp4'],
    bmp: ['bmp.bmp'],
    gif: ['gif.gif', 'gif-transparent.gif'],
    gzip: ['gzip.gz', 'gzip-name.gz'],
    ico: ['ico.ico'],
    jpeg: ['jpeg.jpg'],
    png: ['png-transparent.png'],
    tar: ['tar.tar'],
    tiff: ['tiff.tif'],
    matroska: ['webm.webm'],
    zip: ['zip.zip'],
  };
  for (const [format, names] of Object.entries(formats))
    for (const name of names) sound(format, sample(`small/${name}`));
  for (const name of ['small/mp3.mp3', 'small/bzip2.bz2', 'fq/riff/sox.aiff'])
    expect(formatOf(readFileSync(sample(name)))).toBeUndefined();
});

it('loads every built-in template', () => {
  const names = readdirSync(join(ROOT, 'src/structure/templates')).map((name) => name.replace('.ksy', ''));
  expect(Object.keys(builtInIndex()).sort()).toEqual(names.sort());
  for (const name of names) expect(templateNamed(name).title).toBeTruthy();
});

it('takes neither text nor noise for a format', () => {
  const words = [
    'BM',
    'MZ',
    'GIF89a',
    'RIFF',
    'RIFF is WAVE',
    'RIFF or AVI ',
    'OggS',
    'fLaC',
    'OTTO',
    'true',
    'ttcf',
    'PK',
    'II*',
    'MM',
    '0',
    'SQLite format 3',
  ];
  for (const word of words)
    for (const rest of [
      '',
      '\n',
      '\nis\na\nword\n',
      ' is a word that starts this line of text.\n'.repeat(20),
    ])
      for (const encoding of ['utf8', 'utf16le'] as const)
        expect(
          formatOf(Buffer.from(word + rest, encoding)),
          JSON.stringify(word + rest.slice(0, 20)) + encoding,
        ).toBeUndefined();
  for (let seed = 1; seed <= 300; seed++)
    expect(formatOf(Buffer.from(randomBytes(1000, seed)))).toBeUndefined();
  for (const byte of [0, 0x20, 0x30, 0xff]) expect(formatOf(Buffer.alloc(5000, byte))).toBeUndefined();
});
