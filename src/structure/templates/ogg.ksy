meta:
  id: ogg
  title: Ogg container, such as Vorbis and Opus
  file-extension: [ogg, oga, ogv, opus]
  endian: le
  -hexv-detect:
    - magic: 4f 67 67 53 00
doc-ref: RFC 3533; RFC 7845; Vorbis I specification
-hexv-fixed: the lengths of the segments also mark where packets end
seq:
  - {id: pages, type: page, repeat: eos}
types:
  page:
    -hexv-summary: 'page {sequence} of stream {stream}'
    seq:
      - {id: magic, contents: OggS}
      - {id: version, type: u1, valid: 0}
      - {id: flags, type: u1, -hexv-flags: flags}
      - {id: granule_position, type: s8, doc: 'The codec''s time at the last packet that ends here, or -1.'}
      - {id: stream, type: u4, -hexv-format: hex}
      - {id: sequence, type: u4}
      - {id: crc, type: u4, -hexv-format: hex, -hexv-check: {algo: crc32-ogg, over: [{from: _offset, to: segments._offset}, segments]}}
      - {id: segment_count, type: u1}
      - {id: lengths, size: segment_count, doc: A length under 255 ends a packet.}
      - id: segments
        size: lengths[_index]
        repeat: expr
        repeat-expr: segment_count
        type:
          switch-on: 'flags & 2 != 0 ? _io.u4be(_io.pos) : 0'
          cases: {0x01766f72: vorbis_header, 0x4f707573: opus_header}
  vorbis_header:
    -hexv-summary: 'Vorbis, {channels} channel(s), {sample_rate} Hz'
    seq:
      - {id: magic, contents: [1, vorbis]}
      - {id: version, type: u4}
      - {id: channels, type: u1}
      - {id: sample_rate, type: u4}
      - {id: maximum_bit_rate, type: s4}
      - {id: nominal_bit_rate, type: s4}
      - {id: minimum_bit_rate, type: s4}
      - {id: long_block_bits, type: b4}
      - {id: short_block_bits, type: b4}
      - {id: framing, type: u1}
  opus_header:
    -hexv-summary: 'Opus, {channels} channel(s)'
    seq:
      - {id: magic, contents: OpusHead}
      - {id: version, type: u1}
      - {id: channels, type: u1}
      - {id: skipped_samples, type: u2}
      - {id: sample_rate, type: u4, doc: Of the input. Opus itself runs at 48 kHz.}
      - {id: gain, type: s2}
      - {id: mapping_family, type: u1}
      - {id: mapping, size-eos: true, if: not _io.eof}
enums:
  flags: {1: continued, 2: first, 4: last}
