meta:
  id: zstd
  title: Zstandard compressed data
  file-extension: zst
  endian: le
  bit-endian: le
  -hexv-detect:
    - magic: 28 b5 2f fd
    - {magic: '[50-5f] 2a 4d 18', if: _io.u4le(8 + _io.u4le(4)) == 0xfd2fb528}
doc-ref: RFC 8878
seq:
  - id: frames
    type: {switch-on: _io.u4le(_io.pos) >> 4 == 0x184d2a5, cases: {true: skippable_frame, false: frame}}
    repeat: eos
types:
  skippable_frame:
    -hexv-summary: 'skippable, {length} byte(s)'
    seq:
      - {id: magic, type: u4, -hexv-format: hex}
      - {id: length, type: u4}
      - {id: data, size: length}
  frame:
    -hexv-summary: '{has_size ? size.to_s + " bytes" : "streamed"}, {can_expand ? "" : "not checked, as it needs a dictionary"}'
    -hexv-fixed: later blocks refer to earlier data by its distance
    # With no size or checksum, nothing else would expand the data and find its damage.
    -hexv-assert: {that: has_size or has_checksum or not can_expand or data.size >= 0}
    seq:
      - {id: magic, contents: [0x28, 0xb5, 0x2f, 0xfd]}
      - {id: dictionary_width, type: b2, doc: 'The id has 0, 1, 2 or 4 bytes.'}
      - {id: has_checksum, type: b1}
      - {id: reserved, type: b1, valid: false}
      - {id: unused, type: b1}
      - {id: is_single_segment, type: b1}
      - {id: size_width, type: b2, doc: 'The size has 0 or 1, 2, 4 or 8 bytes.'}
      - {id: window_mantissa, type: b3, if: not is_single_segment}
      - {id: window_exponent, type: b5, if: not is_single_segment}
      - {id: dictionary, type: {switch-on: dictionary_width, cases: {1: u1, 2: u2, 3: u4}}, if: dictionary_width != 0}
      - id: stored_size
        type: {switch-on: size_width, cases: {0: u1, 1: u2, 2: u4, 3: u8}}
        if: has_size
        -hexv-check: {algo: length, over: [{content: data}], value: '_ - (size_width == 1 ? 256 : 0)', if: can_expand}
        -hexv-unchecked: {if: not can_expand and not has_checksum, because: the frame needs a dictionary}
      - {id: blocks, type: block, repeat: until, repeat-until: _.is_last}
      - id: checksum
        type: u4
        if: has_checksum
        -hexv-check: {algo: xxh64, over: [{content: data}], if: can_expand}
        -hexv-unchecked: {if: not can_expand, because: the frame needs a dictionary}
    instances:
      can_expand: {value: dictionary_width == 0 or dictionary == 0, -hexv-hidden: true}
      data: {pos: _offset, size: blocks._offset + blocks._sizeof - _offset, process: zstd, -hexv-hidden: true}
      has_size: {value: size_width != 0 or is_single_segment, -hexv-hidden: true}
      size: {value: 'stored_size + (size_width == 1 ? 256 : 0)', if: has_size}
      window_size: {value: (8 + window_mantissa) << (7 + window_exponent), if: not is_single_segment}
  block:
    -hexv-summary: '{type}, {size} byte(s)'
    seq:
      - {id: is_last, type: b1}
      - {id: type, type: b2, enum: block_type, valid: {in-enum: true}}
      - {id: size, type: b21, valid: {max: 131072}}
      - {id: data, size: 'type == block_type::run ? 1 : size'}
enums:
  block_type: {0: raw, 1: run, 2: compressed}
