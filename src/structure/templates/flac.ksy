meta:
  id: flac
  title: FLAC sound
  file-extension: flac
  endian: be
  -hexv-detect:
    - magic: 66 4c 61 43 [00 80]
doc-ref: RFC 9639
seq:
  - {id: magic, contents: fLaC}
  - {id: blocks, type: block, repeat: until, repeat-until: _.is_last}
  - {id: frames, type: frame(_index), if: _io.pos < sound_end, repeat: until, repeat-until: _io.pos >= sound_end}
  - {id: id3_tag, size-eos: true, if: not _io.eof}
instances:
  sound_end:
    value: '_io.size > 170 and _io.u4be(_io.size - 128) >> 8 == 0x544147 ? _io.size - 128 : _io.size'
    -hexv-hidden: true
types:
  block:
    -hexv-summary: '{type}, {body}'
    seq:
      - {id: is_last, type: b1}
      - {id: type, type: b7, enum: block_type}
      - {id: length, type: b24}
      - id: body
        size: length
        type:
          switch-on: type
          cases:
            block_type::stream_info: stream_info
            block_type::application: application
            block_type::seek_table: seek_table
            block_type::comments: comments
            block_type::picture: picture
  stream_info:
    -hexv-summary: '{last_channel + 1} channel(s), {sample_rate} Hz, {top_bit + 1} bit(s)'
    seq:
      - {id: minimum_block_size, type: u2}
      - {id: maximum_block_size, type: u2}
      - {id: minimum_frame_size, type: b24}
      - {id: maximum_frame_size, type: b24}
      - {id: sample_rate, type: b20}
      - {id: last_channel, type: b3, doc: The number of channels less one.}
      - {id: top_bit, type: b5, doc: The bits of a sample less one.}
      - {id: sample_count, type: b36}
      - id: md5
        size: 16
        doc: Of the decoded sound, or zeros if the writer could not know it.
        -hexv-check: {algo: md5, over: [{each: _root.frames, over: [{content: sound}]}], if: md5.max != 0}
  application:
    seq:
      - {id: id, size: 4, -hexv-format: text}
      - {id: data, size-eos: true}
  seek_table:
    seq:
      - {id: points, type: seek_point, repeat: eos}
  seek_point:
    -hexv-summary: 'sample {sample}'
    seq:
      - {id: sample, type: u8}
      - {id: offset, type: u8, doc: From the first frame.}
      - {id: sample_count, type: u2}
  comments:
    -hexv-summary: '{count} comment(s)'
    seq:
      - {id: vendor, type: comment}
      - {id: count, type: u4le}
      - {id: comments, type: comment, repeat: expr, repeat-expr: count}
  comment:
    -hexv-summary: '{text}'
    seq:
      - {id: length, type: u4le}
      - {id: text, type: str, size: length, encoding: UTF-8}
  picture:
    -hexv-summary: '{media_type}, {width}×{height}'
    seq:
      - {id: type, type: u4, enum: picture_type}
      - {id: media_type_length, type: u4}
      - {id: media_type, type: str, size: media_type_length, encoding: ISO-8859-1}
      - {id: description_length, type: u4}
      - {id: description, type: str, size: description_length, encoding: UTF-8}
      - {id: width, type: u4}
      - {id: height, type: u4}
      - {id: bit_depth, type: u4}
      - {id: color_count, type: u4}
      - {id: length, type: u4}
      - {id: data, size: length}
  frame:
    doc: A frame does not state its length. It runs to the next sync code that has the next frame's number.
    -hexv-summary: '{block_size} sample(s), {channels}'
    -hexv-fixed: a frame's length follows from its coded sound
    -hexv-assert:
      - {that: block_size <= info.maximum_block_size, else: it has more samples than the stream info allows}
      - that: '(channels.to_i < 8 ? channels.to_i : 1) == info.last_channel'
        else: the stream info gives another number of channels
      - that: bit_depth.to_i == 0 or [0, 8, 12, 0, 16, 20, 24, 32][bit_depth.to_i] == info.top_bit + 1
        else: the stream info gives another bit depth
      - {that: sample_rate_code.to_i == 0 or hertz == info.sample_rate, else: the stream info gives another sample rate}
      - that: >-
          info.sample_count == 0 or crc._offset + 2 < _root.sound_end
          or info.sample_count == block_size + (is_variable ? number.value : index * _root.frames[0].block_size)
        else: the stream info gives another number of samples
    params:
      - {id: index, type: u4}
    seq:
      - {id: sync, type: b15, valid: 0x7ffc, -hexv-format: hex}
      - {id: is_variable, type: b1, doc: 'If so, the number counts samples and not frames.'}
      - {id: block_size_code, type: b4, valid: {min: 1}}
      - {id: sample_rate_code, type: b4, enum: sample_rate, valid: {in-enum: true}}
      - {id: channels, type: b4, enum: channels, valid: {in-enum: true}}
      - {id: bit_depth, type: b3, enum: bit_depth, valid: {in-enum: true}}
      - {id: reserved, type: b1}
      - {id: number, type: coded_number}
      - {id: last_sample, type: {switch-on: block_size_code, cases: {6: u1, 7: u2}}, if: block_size_code == 6 or block_size_code == 7}
      - {id: sample_rate, type: {switch-on: sample_rate_code.to_i, cases: {12: u1, _: u2}}, if: sample_rate_code.to_i >= 12}
      - {id: header_crc, type: u1, -hexv-format: hex, -hexv-check: {algo: crc-8/smbus, over: [{from: _offset, to: header_crc._offset}]}}
      - {id: data, size: '[stretches.last.end, _root.sound_end].min - _io.pos - 2'}
      - {id: crc, type: u2, -hexv-format: hex, -hexv-check: {algo: crc-16/umts, over: [{from: _offset, to: crc._offset}]}}
    instances:
      block_size:
        value: >-
          block_size_code <= 1 ? 192 : block_size_code <= 5 ? 144 << block_size_code
          : block_size_code <= 7 ? last_sample + 1 : 1 << block_size_code
      info: {value: '_root.blocks[0].body.as<stream_info>', -hexv-hidden: true}
      hertz:
        value: >-
          sample_rate_code.to_i >= 12 ? sample_rate * [1000, 1, 10, 0][sample_rate_code.to_i - 12]
          : [0, 88200, 176400, 192000, 8000, 16000, 22050, 24000, 32000, 44100, 48000, 96000][sample_rate_code.to_i]
        -hexv-hidden: true
      sound:
        pos: _offset
        size: crc._offset + 2 - _offset
        process: flac(info.top_bit + 1)
        -hexv-hidden: true
      stretches:
        pos: header_crc._offset
        type: stretch
        repeat: until
        repeat-until: >-
          _.end + 10 > _io.size
          or (_io.u4be(_.end) & 0xffff0f0f == _io.u4be(_offset) & 0xffff0f0f
          and (is_variable ? _.number.value == number.value + block_size : _.number.value == number.value + 1 or _.number.value == index + 1))
        -hexv-hidden: true
  stretch:
    seq:
      - {id: first, size: 1}
      - {id: rest, -hexv-until: 'ff [f8 f9] [10-ff] [00-af]'}
    instances:
      end: {value: rest._offset + rest._sizeof}
      number: {pos: end + 4, type: coded_number, if: end + 10 <= _io.size}
  coded_number:
    doc: It is coded as UTF-8 codes a character.
    -hexv-summary: '{value}'
    seq:
      - {id: first, type: u1}
      - {id: rest, size: count, if: count != 0}
    instances:
      count:
        value: 'first < 0xc0 ? 0 : first < 0xe0 ? 1 : first < 0xf0 ? 2 : first < 0xf8 ? 3 : first < 0xfc ? 4 : first < 0xfe ? 5 : 6'
        -hexv-hidden: true
      value:
        value: >-
          count == 0 ? first : ((first & (0x3f >> count)) << (6 * count)) + ((rest[0] ^ 0x80) << (6 * count - 6))
          + (count > 1 ? (rest[1] ^ 0x80) << (6 * count - 12) : 0) + (count > 2 ? (rest[2] ^ 0x80) << (6 * count - 18) : 0)
          + (count > 3 ? (rest[3] ^ 0x80) << (6 * count - 24) : 0) + (count > 4 ? (rest[4] ^ 0x80) << (6 * count - 30) : 0)
          + (count > 5 ? rest[5] ^ 0x80 : 0)
enums:
  block_type: {0: stream_info, 1: padding, 2: application, 3: seek_table, 4: comments, 5: cue_sheet, 6: picture}
  picture_type: {0: other, 1: file_icon, 2: other_icon, 3: front_cover, 4: back_cover, 5: leaflet, 6: media,
    7: lead_artist, 8: artist}
  sample_rate: {0: as_stream, 1: hz_88200, 2: hz_176400, 3: hz_192000, 4: hz_8000, 5: hz_16000, 6: hz_22050,
    7: hz_24000, 8: hz_32000, 9: hz_44100, 10: hz_48000, 11: hz_96000, 12: in_khz, 13: in_hz, 14: in_tens_of_hz}
  channels: {0: mono, 1: stereo, 2: three, 3: four, 4: five, 5: six, 6: seven, 7: eight, 8: left_side, 9: side_right,
    10: mid_side}
  bit_depth: {0: as_stream, 1: bits_8, 2: bits_12, 4: bits_16, 5: bits_20, 6: bits_24, 7: bits_32}
