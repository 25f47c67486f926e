import { expect } from 'vitest';
import { file, fixture, randomBytes, seeded } from '../support/sandbox.js';
import {
  expectEveryCheck,
  expectProblem,
  expectToSurvive,
  fq,
  itUsing,
  rowsOf,
  sample,
  samples,
  sh,
  sound,
  type Parsed,
} from '../support/templates.js';

itUsing('samples', 'fq')('reads WAV and AVI as fq does', () => {
  for (const path of samples('fq/riff', /^(stereo|end-of-file|bext)\.wav$|avi$/)) {
    const chunks = sound('riff', path)
      .rows('body.chunks', 'id _offset')
      .map(([id, offset]) => [String(id).trim(), Number(offset) + 8]);
    expect(chunks, path).toEqual(fq('[.chunks[] | [(.id | rtrimstr(" ")), ._start / 8]]', path));
  }
  const wav = sound('riff', sample('fq/riff/stereo.wav'));
  expect(wav.label('body.chunks[0]')).toBe('fmt , pcm, 2 channels, 44100 Hz');
  expectToSurvive(wav, 'body.chunks[0].body.sample_rate');
  const avi = sound('riff', sample('fq/riff/avc.avi'));
  expect(avi.fields('body.chunks[0].body.chunks[0].body', 'width height frame_count')).toEqual(
    fq('.chunks[0].chunks[0] | [.width, .height, .total_frames]', sample('fq/riff/avc.avi')),
  );
  expectToSurvive(avi, 'body.type');
  const large = sound('riff', sample('fq/riff/rf64.wav'));
  expect(large.get('body.chunks.last.body._sizeof')).toBe(large.get('body.chunks[0].body.data_length'));
});

/** The values of one field, in every type of that name. */
const valuesOf = (parsed: Parsed, type: string, field: string) =>
  parsed
    .nodes()
    .filter((node) => node.field.owner.name === type && node.field.name === field)
    .map(({ path }) => parsed.get(path));

itUsing('fq')('reads MP4, whole and in fragments, as fq does', () => {
  for (const path of [fixture('media/tiny.mp4'), fixture('media/fragments.mp4')]) {
    const mp4 = sound('mp4', path);
    const all = (type: string, query: string) => fq(`[grep_by(.type == "${type}") | ${query}]`, path);
    expect(mp4.rows('boxes', 'type size')).toEqual(fq('[.boxes[] | [.type, .size]]', path));
    expect(valuesOf(mp4, 'media_header', 'time_scale')).toEqual(all('mdhd', '.time_scale'));
    expect(valuesOf(mp4, 'sample_sizes', 'count')).toEqual(all('stsz', '.entry_count'));
    expect(valuesOf(mp4, 'run_sample', 'size')).toEqual(all('trun', '.samples[].sample_size // empty'));
    expect(valuesOf(mp4, 'video', 'width')).toEqual([48]);
    expect(valuesOf(mp4, 'tag_part', 'text')).toContain('Tiny');
    expectToSurvive(mp4, 'boxes[0].body.brand');
  }
});

itUsing('fq')('reads Matroska as fq does, and checks its sums', () => {
  const path = fixture('media/tiny.mkv');
  const mkv = sound('matroska', path);
  expect(valuesOf(mkv, 'element', 'size')).toEqual(fq('[grep_by(.id and .size) | .size]', path));
  expect(valuesOf(mkv, 'float', 'value')).toEqual(fq('[grep_by(.type == "float") | .value]', path));
  expectEveryCheck([mkv]);
  expect(mkv.flippedAt(mkv.bytes.indexOf('Tiny')).problems()).toEqual([
    expect.stringContaining('bad checksum'),
  ]);
  expectToSurvive(mkv, 'elements[0].size');
  const live = sound('matroska', fixture('media/live.webm'));
  expect(live.get('elements[1].size')).toBe(-1);
  expect(valuesOf(live, 'track_type', 'value')).toEqual(['video', 'audio']);
  expect(valuesOf(live, 'block', 'track').filter((track) => track === 1)).toHaveLength(3);
});

itUsing('samples', 'fq')('reads Ogg as fq does, and checks its sums', () => {
  for (const path of samples('fq/ogg', /ogg$/)) {
    const ogg = sound('ogg', path);
    expect(ogg.rows('pages', 'granule_position stream sequence crc')).toEqual(
      fq('[.pages[] | [.granule_position, .bitstream_serial_number, .page_sequence_no, .crc]]', path),
    );
    expectEveryCheck([ogg]);
    expectProblem(ogg.flipped('pages[1].segments[0]'), 'pages[1].crc: bad checksum');
    expectToSurvive(ogg, 'pages[0].crc');
  }
  expect(sound('ogg', sample('fq/ogg/vorbis.ogg')).label('pages[0].segments[0]')).toBe(
    'Vorbis, 1 channel, 44100 Hz',
  );
});

itUsing('flac', 'metaflac')('finds the frames of FLAC where flac does, and checks their sums', () => {
  // Noise is stored as it is, so these false starts of frames are in the file too.
  const noise = Buffer.from(randomBytes(60_000));
  for (let at = 100; at < noise.length; at += 1000) noise.write('fff81918', at, 'hex');
  file('a.raw', noise);
  for (const options of [
    '-b 192 --channels=2 --bps=16 --sample-rate=44100',
    '-b 1000 --channels=1 --bps=24 --sample-rate=11025',
  ]) {
    sh(
      `flac -sf --force-raw-format --endian=big --sign=signed ${options} -T TITLE=Noise a.raw; flac -sfa a.flac`,
    );
    const flac = sound('flac', 'a.flac');
    expect(flac.rows('frames', '_offset block_size')).toEqual(
      rowsOf(sh('cat a.ana'), /^frame=\d+\toffset=(\d+)\tbits=\d+\tblocksize=(\d+)/),
    );
    expect(flac.fields('blocks[0].body', 'sample_rate sample_count md5').join('\n')).toBe(
      sh('metaflac --show-sample-rate --show-total-samples --show-md5sum a.flac').trim(),
    );
    expect(flac.labels('blocks[2].body.comments')).toEqual(['TITLE=Noise']);
    expectEveryCheck([flac]);
    expectProblem(flac.flipped('frames[3].data'), 'frames[3].crc: bad checksum');
    expectToSurvive(flac, 'frames[0].crc');
  }
});

itUsing('flac')('decodes FLAC to the sound that flac was given', () => {
  const random = seeded(1);
  const wave = (i: number) => Math.sin(i / 9) * 0.6 + Math.sin(i / 31) * 0.3;
  const hiss = () => random(1000) / 1e5;
  // Each stretch suits another kind of subframe, or another way to pair the channels.
  const stretches: ((i: number) => number[])[] = [
    (i) => [wave(i), wave(i) + hiss()],
    (i) => [wave(i) + hiss(), wave(i)],
    (i, noise = hiss()) => [wave(i) + noise, wave(i) - noise],
    (i) => [wave(i), -wave(i)],
    (i) => [-0.25, Math.round(wave(i) * 16) / 16],
  ];
  for (const size of [1, 2, 3, 4]) {
    const values = stretches.flatMap((make) => Array.from({ length: 4200 }, (_, i) => make(i)).flat());
    const raw = Buffer.alloc(values.length * size);
    for (const [i, value] of values.entries())
      raw.writeIntLE(Math.round(value * 2 ** (8 * size - 1)), i * size, size);
    file('a.raw', raw);
    for (const level of ['-1', '-8', '--lax -l 32 -b 2000']) {
      sh(
        `flac -sf --force-raw-format --endian=little --sign=signed --channels=2 --bps=${8 * size} --sample-rate=44100 ${level} a.raw`,
      );
      expect(
        sound('flac', 'a.flac').rows('frames', 'sound').join('') === raw.toString('hex'),
        `${size} ${level}`,
      ).toBe(true);
    }
  }
});
