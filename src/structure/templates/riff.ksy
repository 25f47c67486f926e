meta:
  id: riff
  title: RIFF container, such as WAV, AVI and WebP
  file-extension: [wav, avi, webp, ani]
  imports: [tiff]
  endian:
    switch-on: _io.u1(3) == 0x58
    cases: {true: be, false: le}
  -hexv-detect:
    # The high byte of the first chunk's length tells these from text.
    - magic: 52 49 46 46 ?? ?? ?? ?? 57 41 56 45 ?? ?? ?? ?? ?? ?? ?? [00-08]
    - magic: 52 49 46 46 ?? ?? ?? ?? 41 56 49 20 ?? ?? ?? ?? ?? ?? ?? [00-08]
    - magic: 52 49 46 46 ?? ?? ?? ?? 57 45 42 50 ?? ?? ?? ?? ?? ?? ?? [00-08]
    - magic: 52 49 46 58 ?? ?? ?? ?? 57 41 56 45 ?? ?? ?? ?? 00
    - magic: 52 46 36 34 ?? ?? ?? ?? 57 41 56 45 64 73 36 34
    - {magic: 52 49 46 46, if: length + 8 == _io.size}
doc-ref: Multimedia Programming Interface and Data Specifications 1.0; EBU Tech 3306; AVI RIFF File Reference; RFC 9649
seq:
  - {id: magic, type: str, size: 4, encoding: ISO-8859-1, valid: {any-of: ['"RIFF"', '"RIFX"', '"RF64"']}}
  - {id: length, type: u4, doc: '0xffffffff if the writer could not know it, or if a ds64 chunk holds it.'}
  - {id: body, size: 'length == 0xffffffff ? _io.size - 8 : length', type: list}
  - {id: more, type: chunk, if: _io.u4be(_io.pos) == 0x52494646, repeat: eos, doc: A large AVI file goes on in these.}
  - {id: trailing, size-eos: true, if: not _io.eof}
types:
  list:
    -hexv-summary: '{type}'
    seq:
      - &type {id: type, type: str, size: 4, encoding: ISO-8859-1}
      - &chunks {id: chunks, type: chunk, repeat: eos}
  movie_list:
    -hexv-summary: '{type}'
    -hexv-fixed: the index holds the offset of each chunk
    seq: [*type, *chunks]
  chunk:
    -hexv-summary: '{id}, {body}'
    seq:
      - {id: id, type: str, size: 4, encoding: ISO-8859-1}
      - {id: length, type: u4}
      - id: body
        size: 'length != 0xffffffff ? length : _root.magic == "RF64" ? _io.u8le(20) : _io.size - _io.pos'
        type:
          switch-on: kind
          cases:
            '"RIFF"': list
            '"LIST"': list
            '"movi"': movie_list
            '"INFO"': text
            '"fmt "': wave_format
            '"fact"': sample_count
            '"ds64"': large_sizes
            '"bext"': broadcast
            '"avih"': avi_header
            '"strh"': stream_header
            '"idx1"': avi_index
            '"VP8 "': lossy_image
            '"VP8L"': lossless_image
            '"VP8X"': webp_header
            '"ANIM"': animation
            '"ANMF"': animation_frame
            '"EXIF"': exif
            '"XMP "': text
      - {id: padding, size: '_io.eof ? 0 : body._sizeof % 2', -hexv-padding: 0}
    instances:
      kind:
        value: >-
          id == "LIST" and _io.u4be(_offset + 8) == 0x6d6f7669 ? "movi" : _io.u4be(0) == 0x494e464f ? "INFO" : id
        -hexv-hidden: true
  text:
    -hexv-summary: '{text}'
    seq:
      - {id: text, type: str, terminator: 0, eos-error: false, encoding: UTF-8}
      - {id: rest, size-eos: true, if: not _io.eof}
  wave_format:
    -hexv-summary: '{format}, {channels} channel(s), {sample_rate} Hz'
    seq:
      - {id: format, type: u2, enum: wave_format}
      - {id: channels, type: u2, valid: {min: 1}}
      - {id: sample_rate, type: u4}
      - {id: byte_rate, type: u4}
      - {id: block_size, type: u2}
      - {id: bits_per_sample, type: u2, if: not _io.eof}
      - {id: extra_size, type: u2, if: not _io.eof}
      - {id: valid_bits, type: u2, if: 'format == wave_format::extensible'}
      - {id: speakers, type: u4, -hexv-flags: speakers, if: 'format == wave_format::extensible'}
      - {id: subformat, size: 16, -hexv-format: guid, if: 'format == wave_format::extensible'}
      - {id: extra, size-eos: true, if: not _io.eof}
  sample_count:
    seq:
      - {id: sample_count, type: u4}
  large_sizes:
    seq:
      - {id: riff_length, type: u8, -hexv-length: {io: _root._io, from: 8, to: _root._io.size}}
      - {id: data_length, type: u8}
      - {id: sample_count, type: u8}
      - {id: table, size-eos: true}
  broadcast:
    seq:
      - {id: description, type: strz, size: 256, encoding: ISO-8859-1}
      - {id: originator, type: strz, size: 32, encoding: ISO-8859-1}
      - {id: reference, type: strz, size: 32, encoding: ISO-8859-1}
      - {id: date, type: strz, size: 10, encoding: ISO-8859-1}
      - {id: time, type: strz, size: 8, encoding: ISO-8859-1}
      - {id: first_sample, type: u8, doc: Counted from midnight.}
      - {id: version, type: u2}
      - {id: rest, size-eos: true}
  avi_header:
    -hexv-summary: '{width}×{height}, {frame_count} frame(s)'
    seq:
      - {id: microseconds_per_frame, type: u4}
      - {id: maximum_byte_rate, type: u4}
      - {id: padding_unit, type: u4}
      - {id: flags, type: u4, -hexv-flags: avi_flags}
      - {id: frame_count, type: u4}
      - {id: initial_frames, type: u4}
      - {id: stream_count, type: u4}
      - {id: buffer_size, type: u4}
      - {id: width, type: u4}
      - {id: height, type: u4}
      - {id: reserved, size-eos: true}
  stream_header:
    -hexv-summary: '{type}'
    seq:
      - *type
      - {id: codec, size: 4, -hexv-format: text}
      - {id: flags, type: u4}
      - {id: priority, type: u2}
      - {id: language, type: u2}
      - {id: initial_frames, type: u4}
      - {id: scale, type: u4}
      - {id: rate, type: u4, doc: 'Divided by the scale, the samples in a second.'}
      - {id: start, type: u4}
      - {id: length, type: u4}
      - {id: buffer_size, type: u4}
      - {id: quality, type: s4}
      - {id: sample_size, type: u4}
      - {id: rectangle, type: s2, repeat: eos}
  avi_index:
    seq:
      - {id: entries, type: index_entry, repeat: eos}
  index_entry:
    -hexv-summary: '{id}, {length} byte(s)'
    seq:
      - {id: id, type: str, size: 4, encoding: ISO-8859-1}
      - {id: flags, type: u4, -hexv-flags: index_flags}
      - {id: offset, type: u4}
      - {id: length, type: u4}
  webp_header:
    -hexv-summary: '{last_x + 1}×{last_y + 1}'
    seq:
      - {id: flags, type: u4, -hexv-flags: webp_flags}
      - &last_x {id: last_x, type: b24le, doc: The width less one.}
      - &last_y {id: last_y, type: b24le, doc: The height less one.}
  lossy_image:
    -hexv-summary: '{width}×{height}'
    seq:
      - {id: is_interframe, type: b1le}
      - {id: version, type: b3le}
      - {id: is_shown, type: b1le}
      - {id: first_partition_size, type: b19le}
      - {id: start_code, contents: [0x9d, 1, 0x2a]}
      - {id: width, type: b14le}
      - {id: x_scale, type: b2le}
      - {id: height, type: b14le}
      - {id: y_scale, type: b2le}
      - {id: data, size-eos: true}
  lossless_image:
    -hexv-summary: '{last_x + 1}×{last_y + 1}'
    seq:
      - {id: signature, contents: [0x2f]}
      - {id: last_x, type: b14le, doc: The width less one.}
      - {id: last_y, type: b14le, doc: The height less one.}
      - {id: has_alpha, type: b1le}
      - {id: version, type: b3le, valid: 0}
      - {id: data, size-eos: true}
  animation:
    seq:
      - {id: background, type: u4, -hexv-format: hex}
      - {id: loop_count, type: u2, doc: 0 is for ever.}
  animation_frame:
    seq:
      - {id: half_x, type: b24le}
      - {id: half_y, type: b24le}
      - *last_x
      - *last_y
      - {id: duration, type: b24le, doc: In milliseconds.}
      - {id: flags, type: u1, -hexv-flags: frame_flags}
      - *chunks
  exif:
    seq:
      - {id: prefix, size: 6, if: _io.u4be(0) == 0x45786966}
      - {id: exif, size-eos: true, type: tiff}
enums:
  wave_format: {1: pcm, 2: adpcm, 3: float, 6: a_law, 7: mu_law, 0x11: ima_adpcm, 0x31: gsm, 0x50: mpeg, 0x55: mp3,
    0xff: aac, 0x2000: ac3, 0xf1ac: flac, 0xfffe: extensible}
  speakers: {1: front_left, 2: front_right, 4: front_center, 8: low_frequency, 0x10: back_left, 0x20: back_right,
    0x40: left_of_center, 0x80: right_of_center, 0x100: back_center, 0x200: side_left, 0x400: side_right}
  avi_flags: {0x10: has_index, 0x20: must_use_index, 0x100: interleaved, 0x800: trust_chunk_type, 0x10000: captured,
    0x20000: copyrighted}
  index_flags: {1: list, 0x10: key_frame, 0x100: no_time}
  webp_flags: {2: animation, 4: xmp, 8: exif, 0x10: alpha, 0x20: color_profile}
  frame_flags: {1: dispose, 2: no_blend}
