meta:
  id: tar
  title: tar archive
  file-extension: tar
  endian: be
  -hexv-detect:
    - {at: 257, magic: 75 73 74 61 72 00 30 30}
    - {at: 257, magic: 75 73 74 61 72 20 20 00}
    # The oldest form has no magic number, only a checksum in octal.
    - at: 148
      magic: '[20 30] [20 30-37] [20 30-37] [30-37] [30-37] [30-37] 00 20'
      if: 'entries[0].header.mode >= 0 and entries[0].header.size >= 0'
doc-ref: POSIX.1-2017, pax; GNU tar manual, Basic Tar Format
seq:
  - id: entries
    type: entry
    repeat: until
    repeat-until: _io.eof or (_io.u1(_io.pos) == 0 and _io.u4be(_io.pos + 148) <= 0)
  - {id: end, size-eos: true, if: not _io.eof, doc: Blocks of zeros.}
types:
  entry:
    -hexv-summary: '{path}, {data_size} byte(s)'
    seq:
      - id: extensions
        type: extension
        doc: What does not fit in the header, such as a long name. It overrides the header.
        if: has_extensions
        repeat: until
        repeat-until: _io.u1(_io.pos + 156) != 0x78 and _io.u1(_io.pos + 156) != 0x4b and _io.u1(_io.pos + 156) != 0x4c
      - {id: header, size: 512, type: header}
      - id: sparse_maps
        size: 512
        if: 'header.type == type::sparse and _io.u1(_io.pos - 30) != 0'
        repeat: until
        repeat-until: _io.u1(_io.pos - 8) <= 0
      - {id: data, size: data_size, if: 'header.type != type::directory and header.type != type::hard_link'}
      - &padding {id: padding, size: -_io.pos % 512, -hexv-padding: 0}
    instances:
      has_extensions:
        value: _io.u1(_offset + 156) == 0x78 or _io.u1(_offset + 156) == 0x4b or _io.u1(_offset + 156) == 0x4c
        -hexv-hidden: true
      has_pax: {value: 'has_extensions and extensions.last.header.type == type::pax', -hexv-hidden: true}
      data_size:
        value: 'has_pax and extensions.last.pax.size_at >= 0 ? extensions.last.pax.size : header.real_size'
        -hexv-hidden: true
      path:
        value: >-
          has_pax and extensions.last.pax.path_at >= 0 ? extensions.last.pax.path
          : has_extensions and extensions.last.header.type == type::long_name ? extensions.last.name
          : header.is_posix and header.prefix != "" ? header.prefix + "/" + header.name : header.name
  extension:
    -hexv-summary: '{header.type}'
    seq:
      - {id: header, size: 512, type: header}
      - {id: pax, size: header.size, type: pax, if: 'header.type == type::pax'}
      - {id: name, size: header.size, type: strz, encoding: UTF-8, if: 'header.type != type::pax'}
      - *padding
  pax:
    seq:
      - {id: records, type: pax_record, repeat: eos}
    instances:
      size_at: {value: '_io.index_of([0x20, 0x73, 0x69, 0x7a, 0x65, 0x3d], 0)', -hexv-hidden: true}
      path_at: {value: '_io.index_of([0x20, 0x70, 0x61, 0x74, 0x68, 0x3d], 0)', -hexv-hidden: true}
      size_text: {pos: size_at + 6, type: str, terminator: 10, encoding: UTF-8, if: size_at >= 0, -hexv-hidden: true}
      size: {value: size_text.to_i, if: size_at >= 0, -hexv-hidden: true}
      path: {pos: path_at + 6, type: str, terminator: 10, encoding: UTF-8, if: path_at >= 0, -hexv-hidden: true}
  pax_record:
    -hexv-summary: '{key}={value}'
    seq:
      - {id: length, size: '_io.index_of([0x20], _offset) - _offset', -hexv-number: decimal}
      - {id: space, contents: ' '}
      - {id: key, type: str, terminator: 0x3d, encoding: UTF-8}
      - {id: value, type: str, size: length - (_io.pos - _offset) - 1, encoding: UTF-8}
      - {id: newline, contents: [10]}
    -hexv-fixed: a record's length counts its own digits
  header:
    doc: A number too large for octal digits is stored in binary, with the top bit set.
    seq:
      - {id: name, type: strz, size: 100, encoding: UTF-8}
      - {id: mode, size: 8, -hexv-number: octal, -hexv-format: octal}
      - {id: user_id, size: 8, -hexv-number: octal, if: _io.u1(108) < 0x80}
      - {id: binary_user_id, size: 8, type: binary, if: _io.u1(108) >= 0x80}
      - {id: group_id, size: 8, -hexv-number: octal, if: _io.u1(116) < 0x80}
      - {id: binary_group_id, size: 8, type: binary, if: _io.u1(116) >= 0x80}
      - {id: size, size: 12, -hexv-number: octal, if: _io.u1(124) < 0x80}
      - {id: binary_size, size: 12, type: binary, if: _io.u1(124) >= 0x80}
      - {id: time, size: 12, -hexv-number: octal, -hexv-format: unix-time, if: _io.u1(136) < 0x80}
      - {id: binary_time, size: 12, type: binary, if: _io.u1(136) >= 0x80}
      - {id: checksum, size: 8, -hexv-number: octal, -hexv-check: {algo: sum, over: [{from: 0, to: 512}], self: spaces}}
      - {id: type, type: u1, enum: type}
      - {id: link, type: strz, size: 100, encoding: UTF-8}
      - {id: magic, type: strz, size: 6, encoding: ISO-8859-1}
      - {id: version, type: strz, size: 2, encoding: ISO-8859-1}
      - {id: user, type: strz, size: 32, encoding: UTF-8}
      - {id: group, type: strz, size: 32, encoding: UTF-8}
      - {id: device_major, size: 8, -hexv-number: octal}
      - {id: device_minor, size: 8, -hexv-number: octal}
      - {id: prefix, type: strz, size: 155, encoding: UTF-8, if: is_posix, doc: The folders before the name.}
      - {id: rest, size-eos: true}
    instances:
      is_posix: {value: magic == "ustar", -hexv-hidden: true}
      real_size: {value: '_io.u1(124) < 0x80 ? size : binary_size.value', -hexv-hidden: true}
  binary:
    -hexv-summary: '{value}'
    seq:
      - {id: marker, size: '_io.size == 8 ? 4 : _io.size - 8'}
      - {id: value, type: {switch-on: _io.size, cases: {8: u4, 12: s8}}}
enums:
  type: {0: old_file, 0x30: file, 0x31: hard_link, 0x32: symbolic_link, 0x33: character_device, 0x34: block_device,
    0x35: directory, 0x36: fifo, 0x37: contiguous, 0x44: directory_dump, 0x4b: long_link, 0x4c: long_name,
    0x4d: continued, 0x53: sparse, 0x56: volume_label, 0x67: global_pax, 0x78: pax}
