meta:
  id: mp4
  title: MP4, QuickTime, HEIF and other ISO base media
  file-extension: [mp4, m4a, mov, heic, avif, 3gp]
  endian: be
  -hexv-detect:
    - magic: 00 00 ?? ?? [66 73] 74 79 70
    - magic: 00 ?? ?? ?? 6d 6f 6f [76 66]
    - magic: 00 00 00 08 77 69 64 65
doc-ref: ISO/IEC 14496-12; QuickTime File Format
-hexv-fixed: several kinds of box hold offsets in the file
seq:
  - {id: boxes, type: box, repeat: eos}
types:
  box:
    -hexv-summary: '{type}, {body}'
    seq:
      - &size {id: size, type: u4, doc: '0 is to the end of the file, and 1 that a larger field follows.'}
      - &type {id: type, type: str, size: 4, encoding: ISO-8859-1}
      - {id: large_size, type: u8, if: size == 1}
      - id: body
        size: 'size == 0 ? _io.size - _io.pos : size == 1 ? large_size - 16 : size - 8'
        type:
          switch-on: type
          cases:
            '"moov"': container
            '"trak"': container
            '"edts"': container
            '"mdia"': container
            '"minf"': container
            '"dinf"': container
            '"stbl"': container
            '"mvex"': container
            '"moof"': container
            '"traf"': container
            '"mfra"': container
            '"udta"': container
            '"sinf"': container
            '"schi"': container
            '"iprp"': container
            '"ipco"': container
            '"ftyp"': file_type
            '"styp"': file_type
            '"meta"': metadata
            '"ilst"': tag_list
            '"mvhd"': movie_header
            '"tkhd"': track_header
            '"mdhd"': media_header
            '"hdlr"': handler
            '"elst"': edit_list
            '"dref"': references
            '"stsd"': descriptions
            '"stts"': sample_times
            '"ctts"': sample_times
            '"stsc"': sample_chunks
            '"stsz"': sample_sizes
            '"stss"': sync_samples
            '"stco"': chunk_offsets
            '"co64"': chunk_offsets
            '"mfhd"': fragment_header
            '"tfhd"': track_fragment
            '"trun"': track_run
            '"tfdt"': decode_time
            '"ispe"': image_size
  container:
    seq:
      - &boxes {id: boxes, type: box, repeat: until, repeat-until: _io.size - _io.pos < 8, if: _io.size - _io.pos >= 8}
      - {id: padding, size-eos: true, if: not _io.eof}
  file_type:
    -hexv-summary: '{brand}'
    seq:
      - {id: brand, type: str, size: 4, encoding: ISO-8859-1}
      - {id: version, type: u4}
      - {id: compatible_brands, type: str, size: 4, encoding: ISO-8859-1, repeat: eos}
  metadata:
    seq:
      - {id: version_and_flags, type: u4, if: _io.u4be(0) == 0, doc: QuickTime leaves it out.}
      - *boxes
  tag_list:
    seq:
      - {id: tags, type: tag, repeat: eos}
  tag:
    -hexv-summary: '{type}: {body.parts.last.text}'
    seq:
      - *size
      - *type
      - {id: body, size: size - 8, type: tag_parts}
  tag_parts:
    seq:
      - {id: parts, type: tag_part, repeat: eos}
  tag_part:
    -hexv-summary: '{type}: {text}'
    seq:
      - *size
      - *type
      - {id: format, type: u4, if: type == "data", doc: 1 is text.}
      - {id: locale, type: u4, if: type == "data"}
      - {id: text, type: str, size: size - 16, encoding: UTF-8, if: type == "data" and format == 1}
      - {id: data, size: 'type == "data" ? size - 16 : size - 8', if: type != "data" or format != 1}
  movie_header:
    -hexv-summary: '{duration}/{time_scale} s'
    seq:
      - &version {id: version, type: u1}
      - &flags {id: flags, type: b24}
      - &created {id: created, type: &word {switch-on: version, cases: {0: u4, _: u8}}, -hexv-format: mac-time}
      - &modified {id: modified, type: *word, -hexv-format: mac-time}
      - &time_scale {id: time_scale, type: u4, doc: The units of time in a second.}
      - &duration {id: duration, type: *word}
      - {id: rate, type: s4, -hexv-format: fixed-16.16}
      - &volume {id: volume, type: s2, doc: 256 is full.}
      - {id: reserved, size: 10}
      - &matrix {id: matrix, type: s4, repeat: expr, repeat-expr: 9}
      - {id: predefined, size: 24}
      - {id: next_track, type: u4}
  track_header:
    -hexv-summary: 'track {track}'
    seq:
      - *version
      - {id: flags, type: b24, -hexv-flags: track_flags}
      - *created
      - *modified
      - {id: track, type: u4}
      - {id: reserved, size: 4}
      - *duration
      - {id: reserved_2, size: 8}
      - {id: layer, type: s2}
      - {id: alternate_group, type: s2}
      - *volume
      - {id: reserved_3, size: 2}
      - *matrix
      - {id: width, type: u4, -hexv-format: fixed-16.16}
      - {id: height, type: u4, -hexv-format: fixed-16.16}
  media_header:
    -hexv-summary: '{duration}/{time_scale} s'
    seq:
      - *version
      - *flags
      - *created
      - *modified
      - *time_scale
      - *duration
      - {id: language, type: u2, doc: Three letters of five bits each.}
      - {id: quality, type: u2}
  handler:
    -hexv-summary: '{type}'
    seq:
      - *version
      - *flags
      - {id: component, size: 4, -hexv-format: text}
      - *type
      - {id: reserved, size: 12}
      - {id: name, type: str, terminator: 0, eos-error: false, encoding: UTF-8}
  edit_list:
    seq:
      - *version
      - *flags
      - &count {id: count, type: u4}
      - {id: edits, type: edit, repeat: expr, repeat-expr: count}
  edit:
    -hexv-summary: '{duration} from {media_time}'
    seq:
      - {id: duration, type: {switch-on: _parent.version, cases: {0: u4, _: u8}}}
      - {id: media_time, type: {switch-on: _parent.version, cases: {0: s4, _: s8}}}
      - {id: rate, type: s4, -hexv-format: fixed-16.16}
  references:
    seq: [*version, *flags, *count, *boxes]
  descriptions:
    -hexv-summary: '{entries[0]}'
    seq:
      - *version
      - *flags
      - *count
      - {id: entries, type: description, repeat: expr, repeat-expr: count}
  description:
    -hexv-summary: '{type}, {body}'
    seq:
      - *size
      - *type
      - id: body
        size: size - 8
        type:
          switch-on: type
          cases: {'"avc1"': video, '"avc3"': video, '"hvc1"': video, '"hev1"': video, '"av01"': video, '"vp09"': video,
            '"mp4v"': video, '"mp4a"': audio, '"Opus"': audio, '"fLaC"': audio, '"alac"': audio, '"ac-3"': audio}
  video:
    -hexv-summary: '{width}×{height}'
    seq:
      - {id: reserved, size: 6}
      - {id: reference, type: u2}
      - {id: predefined, size: 16}
      - {id: width, type: u2}
      - {id: height, type: u2}
      - {id: x_resolution, type: u4, -hexv-format: fixed-16.16}
      - {id: y_resolution, type: u4, -hexv-format: fixed-16.16}
      - {id: reserved_2, size: 4}
      - {id: frames_per_sample, type: u2}
      - {id: compressor_length, type: u1}
      - {id: compressor, type: strz, size: 31, encoding: ISO-8859-1}
      - {id: depth, type: u2}
      - {id: color_table, type: s2}
      - *boxes
  audio:
    -hexv-summary: '{channels} channel(s), {sample_rate >> 16} Hz'
    seq:
      - {id: reserved, size: 6}
      - {id: reference, type: u2}
      - {id: version, type: u2}
      - {id: reserved_2, size: 6}
      - {id: channels, type: u2}
      - {id: bits_per_sample, type: u2}
      - {id: reserved_3, size: 4}
      - {id: sample_rate, type: u4, -hexv-format: fixed-16.16}
      - {id: quicktime_fields, size: 'version == 1 ? 16 : 36', if: version != 0 and _parent._parent.version == 0}
      - *boxes
  sample_times:
    seq:
      - *version
      - *flags
      - *count
      - {id: runs, type: time_run, repeat: expr, repeat-expr: count}
  time_run:
    -hexv-summary: '{count} × {time}'
    seq:
      - *count
      - {id: time, type: s4}
  sample_chunks:
    seq:
      - *version
      - *flags
      - *count
      - {id: runs, type: chunk_run, repeat: expr, repeat-expr: count}
  chunk_run:
    -hexv-summary: '{samples_per_chunk} sample(s) from chunk {first_chunk}'
    seq:
      - {id: first_chunk, type: u4}
      - {id: samples_per_chunk, type: u4}
      - {id: description, type: u4}
  sample_sizes:
    -hexv-summary: '{count} sample(s)'
    seq:
      - *version
      - *flags
      - {id: common_size, type: u4, doc: 0 if the sizes differ.}
      - *count
      - {id: sizes, type: u4, repeat: expr, repeat-expr: count, if: common_size == 0}
  sync_samples:
    seq:
      - *version
      - *flags
      - *count
      - {id: samples, type: u4, repeat: expr, repeat-expr: count}
  chunk_offsets:
    -hexv-summary: '{count} chunk(s)'
    seq:
      - *version
      - *flags
      - *count
      - id: offsets
        type: {switch-on: _parent.type, cases: {'"stco"': u4, _: u8}}
        repeat: expr
        repeat-expr: count
  fragment_header:
    -hexv-summary: 'fragment {sequence}'
    seq:
      - *version
      - *flags
      - {id: sequence, type: u4}
  track_fragment:
    -hexv-summary: 'track {track}'
    seq:
      - *version
      - *flags
      - {id: track, type: u4}
      - {id: base_offset, type: u8, if: flags & 1 != 0}
      - {id: description, type: u4, if: flags & 2 != 0}
      - {id: sample_duration, type: u4, if: flags & 8 != 0}
      - {id: sample_size, type: u4, if: flags & 0x10 != 0}
      - {id: sample_flags, type: u4, -hexv-format: hex, if: flags & 0x20 != 0}
  track_run:
    -hexv-summary: '{count} sample(s)'
    seq:
      - *version
      - *flags
      - *count
      - {id: data_offset, type: s4, if: flags & 1 != 0}
      - {id: first_sample_flags, type: u4, -hexv-format: hex, if: flags & 4 != 0}
      - {id: samples, type: run_sample, repeat: expr, repeat-expr: count, if: flags & 0xf00 != 0}
  run_sample:
    seq:
      - {id: duration, type: u4, if: _parent.flags & 0x100 != 0}
      - {id: size, type: u4, if: _parent.flags & 0x200 != 0}
      - {id: flags, type: u4, -hexv-format: hex, if: _parent.flags & 0x400 != 0}
      - {id: time_offset, type: s4, if: _parent.flags & 0x800 != 0}
  decode_time:
    seq:
      - *version
      - *flags
      - {id: time, type: *word}
  image_size:
    -hexv-summary: '{width}×{height}'
    seq:
      - *version
      - *flags
      - {id: width, type: u4}
      - {id: height, type: u4}
enums:
  track_flags: {1: enabled, 2: in_movie, 4: in_preview}
