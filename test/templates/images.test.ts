import { basename } from 'node:path';
import { deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { runToEnd } from '../../src/support/job.js';
import { run } from '../support/command.js';
import { Subject } from '../support/field-edits.js';
import { file, hex } from '../support/sandbox.js';
import {
  expectEveryCheck,
  expectProblem,
  expectToSurvive,
  fq,
  itUsing,
  parse,
  python,
  rowsOf,
  sample,
  samples,
  sh,
  sound,
} from '../support/templates.js';

const PICTURE = `from PIL import Image
image = Image.effect_mandelbrot((37, 21), (-2, -1, 1, 1), 50).convert('RGB')
other = image.rotate(180)
`;

itUsing('samples', 'pngcheck')('reads the sound files of PngSuite as pngcheck does', () => {
  for (const path of samples('pngsuite/png', /^[^x].*png$/)) {
    const png = sound('png', path);
    const { out } = run('pngcheck', ['-v', path]);
    const chunks = rowsOf(out, /^ {2}chunk (\w+) at offset (\w+), length (\d+)/);
    // pngcheck stops at a year of 1970.
    const count = basename(path) === 'cm7n0g04.png' ? chunks.length : undefined;
    expect(png.rows('chunks', 'type type._offset length').slice(0, count), path).toEqual(chunks);
    expect([png.fields('chunks[0].body', 'width height')]).toEqual(rowsOf(out, /(\d+) x (\d+) image/));
  }
});

itUsing('samples')('finds a problem in each damaged file of PngSuite', () => {
  const damaged = samples('pngsuite/png', /^x.*png$/);
  expect(damaged).toHaveLength(14);
  for (const path of damaged) expect(parse('png', path).problems(), path).not.toEqual([]);
});

itUsing('samples')("checks a PNG's sums, and reads an animation", () => {
  const png = sound('png', sample('pngsuite/png/ctzn0g04.png'));
  expectEveryCheck([png]);
  expectProblem(png.flipped('chunks[2].body.text'), 'chunks[2].crc: bad checksum');
  expectToSurvive(png, 'chunks[2].body.text');
  expect(sound('png', sample('fq/png/4x4a.apng')).labels('chunks')).toEqual([
    'IHDR, 4×4, rgb, 8 bits',
    'pHYs, 1×1 per unit',
    'acTL, 2 frames',
    'fcTL, 4×4 at 0, 0',
    'IDAT, 34 bytes',
    'fcTL, 4×1 at 0, 3',
    'fdAT, 24 bytes',
    'IEND',
  ]);
  expect(png.cut(18).label('chunks[0]')).toMatch(/^IHDR/);
});

describe("a PNG's pixels", () => {
  const chunk = (type: string, body: Buffer) => {
    const length = Buffer.alloc(4);
    length.writeUInt32BE(body.length);
    return Buffer.concat([length, Buffer.from(type), body, Buffer.alloc(4)]);
  };
  const ROWS = hex('00 01 02 03  01 04 05 06');

  /** Three by two grey pixels, in chunks of `size`. Only the CRCs are made right. */
  function pngOf(stream: Buffer, size: number) {
    const parts = Array.from({ length: Math.ceil(stream.length / size) }, (_, i) =>
      chunk('IDAT', stream.subarray(i * size, (i + 1) * size)),
    );
    const chunks = [
      chunk('IHDR', hex('00000003 00000002 08 00 00 00 00')),
      ...parts,
      chunk('IDAT', hex('')),
      chunk('IEND', hex('')),
    ];
    for (const each of chunks)
      gzipSync(each.subarray(4, -4))
        .subarray(-8, -4)
        .reverse()
        .copy(each, each.length - 4);
    return parse('png', file('a.png', Buffer.concat([hex('89504e470d0a1a0a'), ...chunks])));
  }

  it.each([1, 3, 5, 100])('are checked and repaired across chunks of %i bytes', (size) => {
    const stream = deflateSync(ROWS, { level: 0 });
    const changed = (at: number) => Buffer.from(stream).fill(0x77, at, at + 1);
    const png = pngOf(stream, size);
    expect([png.problems(), png.get('pixels.data.rows')]).toEqual([[], ROWS.toString('hex')]);
    for (const [damaged, problem] of [
      [changed(0), 'pixels.header: it is not the header'],
      [changed(2), 'pixels.data: the compressed data is damaged'],
      [stream.subarray(0, 10), 'pixels.data: cut short'],
      [stream.subarray(0, -1), 'pixels.adler32: cut short'],
      [changed(11), 'pixels.data: a row has a filter type'],
      [deflateSync(Buffer.of(9)), 'pixels.data: a row has a filter type'],
    ] as const) {
      const { bytes } = new Subject(pngOf(damaged, size).bytes).repair();
      expectProblem(parse('png', file('b.png', bytes)), problem);
    }
    const edited = pngOf(changed(8), size);
    expect(edited.problems()).toEqual([expect.stringContaining('pixels.adler32: bad checksum')]);
    const wanted = deflateSync(Buffer.from(ROWS).fill(0x77, 1, 2), { level: 0 });
    expect(new Subject(edited.bytes).repair().bytes).toEqual(pngOf(wanted, size).bytes);
  });

  itUsing('python:PIL')('are checked in each frame of an animation', () => {
    python(`${PICTURE}image.save('a.png', save_all=True, append_images=[other, image], default_image=True)`);
    const png = sound('png', 'a.png');
    const frames = png.items('chunks').filter((path) => png.get(`${path}.type`) === 'fdAT');
    expect(frames).toHaveLength(2);
    for (const path of frames) {
      const control = path.replace(/\d+/, (index) => String(Number(index) - 1));
      expectProblem(png.flipped(`${path}.body.data`), `${control}.body.pixels.`);
    }
  });
});

itUsing(
  'python:PIL',
  'exiftool',
  'fq',
)('reads JPEG and its Exif as fq and exiftool do', () => {
  python(`${PICTURE}image.save('a.jpg'); image.save('b.jpg', progressive=True, optimize=True)`);
  for (const [name, order] of [
    ['a.jpg', 'II'],
    ['b.jpg', 'MM'],
  ]) {
    sh(
      `exiftool -q -ExifByteOrder=${order} -Make=Acme -Orientation#=6 -FNumber=2.8 -GPSLatitude=12.5 -Comment=Hello ${name}`,
    );
    const jpeg = sound('jpeg', name);
    expect(jpeg.rows('segments', 'marker.to_i').flat()).toEqual(
      fq('[.segments[] | select(type == "object") | .code | toactual]', name),
    );
    const labels = jpeg.nodes().map((node) => jpeg.structure.descriptionOf(node).label);
    const frame = `${name === 'a.jpg' ? 'baseline' : 'progressive'}_frame, 37×21, 3 components`;
    for (const label of [
      frame,
      'make: Acme',
      'orientation: right_top',
      'f_number: 14/5',
      'latitude: 12/1 30/1 0/1',
      'comment, Hello',
    ])
      expect(labels).toContain(label);
    expectToSurvive(jpeg, 'segments[1].body.jfif.x_density');
  }
});

itUsing(
  'python:PIL',
  'tiffcp',
  'tiffdump',
)('reads TIFF and BigTIFF as tiffdump does', () => {
  python(`${PICTURE}image.save('a.tif', save_all=True, append_images=[other])`);
  sh('tiffcp -B -c lzw -r 4 a.tif b.tif; tiffcp -8 -t -w 16 -l 16 -c zip a.tif c.tif');
  for (const name of ['a.tif', 'b.tif', 'c.tif']) {
    const tiff = sound('tiff', name);
    const entries = tiff
      .items('directories')
      .flatMap((path) => tiff.rows(`${path}.entries`, 'tag.to_i type.to_i count values.numbers[0]'));
    expect(entries).toEqual(rowsOf(sh(`tiffdump ${name}`), /\((\d+)\) \w+ \((\d+)\) (\d+)<(\d+)/));
    expectToSurvive(tiff, 'directories[0].entries[0].tag', Number(tiff.get('directories[1]._offset')) + 5);
  }
  expect(sound('tiff', 'b.tif').labels('directories[0].entries')).toContain('compression: lzw');
  expect(sound('tiff', 'b.tif').get('directories[0].strips.size')).toBe(6);
  const strip = 'directories[1].strips[0].inflated';
  expectProblem(sound('tiff', 'c.tif').flipped(strip), `${strip}: the compressed data is damaged`);
  sh('tiffcp -f lsb2msb -c zip a.tif d.tif');
  sound('tiff', 'd.tif');
});

describe("a TIFF's pages", () => {
  const PAGE = 18;

  /** Each has only a width, which is its number. They are stored last first, and the last leads to `end`. */
  function tiffOf(count: number, end = 0) {
    const offsetOf = (page: number) => (page === count ? end : 8 + (count - 1 - page) * PAGE);
    const bytes = Buffer.alloc(8 + count * PAGE);
    bytes.write('II*');
    bytes.writeUInt32LE(offsetOf(0), 4);
    for (let page = 0; page < count; page++) {
      hex('0100 0001 0400 01000000').copy(bytes, offsetOf(page));
      bytes.writeUInt32LE(page, offsetOf(page) + 10);
      bytes.writeUInt32LE(offsetOf(page + 1), offsetOf(page) + 14);
    }
    return parse('tiff', file('a.tif', bytes));
  }

  it('may be any number, and are found in any order', () => {
    const tiff = tiffOf(70_000);
    expect([tiff.problems(), tiff.get('directories.size')]).toEqual([[], 70_000]);
    for (const page of [69_999, 700, 67_000])
      expect(tiff.get(`directories[${page}].entries[0].values.numbers[0]`)).toBe(page);
  });

  it('are pointed to, hold their bytes, and leave no gap', () => {
    const tiff = tiffOf(700);
    const { structure } = tiff;
    expect(runToEnd(structure.pointerTarget(tiff.node('directories[698].next_offset')))).toBe(8);
    expect(runToEnd(structure.nodeAt(8)).path).toBe('directories[699].count');
    expect(runToEnd(structure.gaps())).toEqual([]);
  });

  it('must not form a circle, or lead out of the file', () => {
    expect(tiffOf(3, 8 + PAGE).problems()).toEqual([
      'directories[3]: its position, 26, is that of an earlier item',
    ]);
    expectProblem(tiffOf(3, 999), 'directories[3]: its position, 999, is past the end');
  });
});

itUsing('python:PIL')('reads the GIF, BMP, ICO and WebP that Pillow writes', () => {
  python(`${PICTURE}
image.save('a.gif', save_all=True, append_images=[other], duration=70, loop=0)
for mode in '1', 'P', 'RGB', 'RGBA': image.convert(mode).save(mode + '.bmp')
for kind in 'png', 'bmp': image.resize((256, 256)).save(kind + '.ico', sizes=[(16, 16), (256, 256)], bitmap_format=kind)
image.save('lossy.webp'); image.save('lossless.webp', lossless=True)
image.save('moving.webp', save_all=True, append_images=[other], duration=70)`);
  const gif = sound('gif', 'a.gif');
  expect(gif.labels('blocks').slice(0, 3)).toEqual([
    'application, NETSCAPE2.0',
    'control, delay 7',
    'image, 37×21 at 0, 0',
  ]);
  expectToSurvive(gif, 'screen.width');
  for (const [mode, depth] of Object.entries({ 1: 1, P: 8, RGB: 24, RGBA: 32 })) {
    const bmp = sound('bmp', `${mode}.bmp`);
    expect(bmp.fields('header', 'width height bit_depth')).toEqual([37, 21, depth]);
    expect(bmp.get('rows._offset + rows._sizeof')).toBe(bmp.bytes.length);
    expectToSurvive(bmp, 'header.width');
  }
  expect(sound('ico', 'png.ico').rows('images', 'width body.chunks[0].body.width')).toEqual([
    [16, 16],
    [0, 256],
  ]);
  expect(sound('ico', 'bmp.ico').rows('images', 'body.width body.height')).toEqual([
    [16, 32],
    [256, 512],
  ]);
  expectToSurvive(sound('ico', 'png.ico'), 'images[0].size');
  expect(
    ['lossy', 'lossless', 'moving'].map((name) => sound('riff', `${name}.webp`).label('body.chunks[0]')),
  ).toEqual(['VP8 , 37×21', 'VP8L, 37×21', 'VP8X, 37×21']);
  expect(sound('riff', 'moving.webp').get('body.chunks[2].body.duration')).toBe(70);
});
