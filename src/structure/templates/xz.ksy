meta:
  id: xz
  title: xz compressed data
  file-extension: [xz, txz]
  endian: le
  -hexv-detect:
    - magic: fd 37 7a 58 5a 00
doc-ref: The .xz File Format 1.2
-hexv-fixed: the index holds the size of each block
seq:
  - {id: streams, type: stream, repeat: eos}
types:
  stream:
    -hexv-summary: '{header}, {index}'
    seq:
      - {id: header, type: header}
      - {id: blocks, type: block, if: _io.u1(_io.pos) != 0, repeat: until, repeat-until: _io.u1(_io.pos) <= 0}
      - {id: index, type: index}
      - {id: footer, type: footer}
      - {id: padding, contents: [0, 0, 0, 0], if: _io.u1(_io.pos) == 0, repeat: until, repeat-until: _io.u1(_io.pos) != 0}
  header:
    -hexv-summary: '{check}'
    seq:
      - {id: magic, contents: [0xfd, 7zXZ, 0]}
      - {id: reserved, type: u1, valid: 0}
      - {id: check, type: u1, enum: check, valid: {in-enum: true}}
      - {id: crc, type: u4, -hexv-format: hex, -hexv-check: {algo: crc32, over: [reserved, check]}}
  block:
    -hexv-summary: '{header.filters[0]}, {can_expand ? "" : "not checked, as hexv does not undo this filter"}'
    seq:
      - {id: header, size: (_io.u1(_io.pos) + 1) * 4, type: block_header}
      - {id: chunks, type: chunk, repeat: until, repeat-until: _.control == 0}
      - &padding {id: padding, size: -_io.pos % 4, if: _io.pos % 4 != 0, -hexv-assert: {that: _.max == 0, else: it must be zeros}}
      - id: check
        size: 4 << ((_parent.header.check.to_i - 1) / 3)
        if: _parent.header.check != check::none
        type: {switch-on: _parent.header.check, cases: {'check::crc32': u4, 'check::crc64': u8}}
        -hexv-check:
          - {algo: crc32, over: &data [{content: data}], if: 'can_expand and _parent.header.check == check::crc32'}
          - {algo: crc-64/xz, over: *data, if: 'can_expand and _parent.header.check == check::crc64'}
          - {algo: sha256, over: *data, if: 'can_expand and _parent.header.check == check::sha256'}
        -hexv-unchecked: {if: not can_expand, because: 'hexv does not undo filters such as x86 and delta'}
    instances:
      can_expand: {value: 'header.filters[0].id == filter::lzma2', -hexv-hidden: true}
      window_bits: {value: 'header.filters.last.properties[0] & 0x3f', -hexv-hidden: true}
      data:
        pos: chunks._offset
        size: chunks._sizeof
        process: lzma2((2 + window_bits % 2) << (window_bits / 2 + 11))
        -hexv-hidden: true
  block_header:
    seq:
      - {id: length, type: u1, doc: 'In units of 4 bytes, less one.'}
      - {id: flags, type: u1, -hexv-flags: block_flags, doc: 'The low two bits count the filters, less one.'}
      - {id: compressed_size, -hexv-number: uleb128, if: flags & 0x40 != 0, -hexv-equals: _parent.chunks._sizeof}
      - {id: size, -hexv-number: uleb128, if: flags & 0x80 != 0}
      - {id: filters, type: filter, repeat: expr, repeat-expr: (flags & 3) + 1}
      - {id: padding, size: _io.size - _io.pos - 4, -hexv-assert: {that: _.size == 0 or _.max == 0, else: it must be zeros}}
      - {id: crc, type: u4, -hexv-format: hex, -hexv-check: {algo: crc32, over: [{from: 0, to: _io.size - 4}]}}
  filter:
    -hexv-summary: '{id}'
    seq:
      - {id: id, -hexv-number: uleb128, enum: filter}
      - {id: length, -hexv-number: uleb128}
      - {id: properties, size: length, -hexv-assert: {that: 'id != filter::lzma2 or length == 1', else: LZMA2 has one byte here}}
  chunk:
    -hexv-summary: '{control == 0 ? "end" : (size + 1 + (control < 0x80 ? 0 : (control & 31) << 16)).to_s + " bytes"}'
    doc: A piece of LZMA2. Its sizes are stored less one.
    seq:
      - id: control
        type: u1
        -hexv-format: hex
        valid: {expr: _ <= 2 or _ >= 0x80}
        doc: 0 ends the block, and 1 and 2 are stored data. From 0x80 it is LZMA, and holds the size's high bits.
      - {id: size, type: u2be, if: control != 0}
      - {id: compressed_size, type: u2be, if: control >= 0x80}
      - {id: properties, type: u1, if: control >= 0xc0}
      - {id: data, size: '(control >= 0x80 ? compressed_size : size) + 1', if: control != 0}
  index:
    -hexv-summary: '{count} block(s)'
    seq:
      - {id: marker, contents: [0]}
      - id: count
        -hexv-number: uleb128
        -hexv-assert:
          that: '_ == (_parent.blocks._sizeof == 0 ? 0 : _parent.blocks.size)'
          else: the stream holds another number of blocks
      - {id: records, type: record(_index), repeat: expr, repeat-expr: count}
      - *padding
      - {id: crc, type: u4, -hexv-format: hex, -hexv-check: {algo: crc32, over: [{from: _offset, to: crc._offset}]}}
  record:
    -hexv-summary: '{size} byte(s) in {unpadded_size}'
    params:
      - {id: index, type: u4}
    seq:
      - id: unpadded_size
        -hexv-number: uleb128
        -hexv-equals: block.header._sizeof + block.chunks._sizeof + block.check._sizeof
      - id: size
        -hexv-number: uleb128
        # No filter changes the size, so it can be tested even where the check cannot.
        -hexv-check: {algo: length, over: [{content: block.data}]}
        -hexv-assert: {that: block.header.flags & 0x80 == 0 or _ == block.header.size, else: the block's header gives another size}
    instances:
      block: {value: '_parent._parent.blocks[index]', -hexv-hidden: true}
  footer:
    seq:
      - {id: crc, type: u4, -hexv-format: hex, -hexv-check: {algo: crc32, over: [index_length, reserved, check]}}
      - {id: index_length, type: u4, -hexv-equals: _parent.index._sizeof / 4 - 1, doc: 'In units of 4 bytes, less one.'}
      - {id: reserved, type: u1, valid: 0}
      - {id: check, type: u1, enum: check, -hexv-equals: _parent.header.check}
      - {id: magic, contents: YZ}
enums:
  check: {0: none, 1: crc32, 4: crc64, 10: sha256}
  block_flags: {0x40: compressed_size, 0x80: size}
  filter: {3: delta, 4: x86, 5: powerpc, 6: ia64, 7: arm, 8: thumb, 9: sparc, 10: arm64, 11: riscv, 0x21: lzma2}
