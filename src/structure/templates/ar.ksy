meta:
  id: ar
  title: ar archive, such as a static library or a Debian package
  file-extension: [a, lib, deb, rlib]
  endian: be
  -hexv-detect:
    - magic: 21 3c 61 72 63 68 3e 0a
    - magic: 21 3c 74 68 69 6e 3e 0a
doc-ref: FreeBSD, ar(5)
seq:
  - {id: magic, type: str, size: 8, encoding: ISO-8859-1, valid: {any-of: ['"!<arch>\n"', '"!<thin>\n"']}}
  - {id: members, type: member(_index), repeat: eos}
instances:
  names_offset:
    doc: The table of long names follows up to two tables of symbols.
    value: 'members[members[0].name == "//" ? 0 : members[1].name == "//" ? 1 : 2]._offset + 60'
    if: members.size > 1 and (members[0].name == "//" or members[1].name == "//" or (members.size > 2 and members[2].name == "//"))
    -hexv-hidden: true
types:
  member:
    -hexv-summary: '{path}, {size} byte(s)'
    params:
      - {id: index, type: u4}
    seq:
      - {id: name, type: str, size: 16, pad-right: 0x20, encoding: UTF-8}
      - {id: time, size: 12, -hexv-number: decimal, -hexv-format: unix-time}
      - {id: user_id, size: 6, -hexv-number: decimal}
      - {id: group_id, size: 6, -hexv-number: decimal}
      - {id: mode, size: 8, -hexv-number: octal, -hexv-format: octal}
      - {id: size, size: 10, -hexv-number: decimal}
      - {id: end, contents: [0x60, 0x0a]}
      - {id: bsd_name, type: strz, size: bsd_length, encoding: UTF-8, if: bsd_length != 0}
      - {id: symbols, size: size, type: symbols, if: has_symbols}
      - {id: data, size: 'bsd_length != 0 ? size - bsd_length : size', if: not has_symbols and is_stored}
      - {id: padding, size: '_io.eof ? 0 : _io.pos % 2', -hexv-padding: 10}
    instances:
      has_symbols: {value: index == 0 and name == "/" and size != 0, -hexv-hidden: true}
      is_stored: {value: _io.u1(2) == 0x61 or name == "//" or name == "/SYM64/", -hexv-hidden: true}
      bsd_length: {value: '_io.u4be(_offset) >> 8 == 0x23312f ? name.substring(3, name.length).to_i : 0', -hexv-hidden: true}
      has_long_name: {value: _io.u2be(_offset) >= 0x2f30 and _io.u2be(_offset) <= 0x2f39, -hexv-hidden: true}
      long_name:
        pos: _root.names_offset + name.substring(1, name.length).to_i
        type: str
        -hexv-until: '[00 0a]'
        encoding: UTF-8
        if: has_long_name
      any_name: {value: 'bsd_length != 0 ? bsd_name : has_long_name ? long_name : name', -hexv-hidden: true}
      path:
        value: >-
          _io.u2be(_offset) != 0x2f2f and any_name.length > 1 and any_name.substring(any_name.length - 1, any_name.length) == "/"
          ? any_name.substring(0, any_name.length - 1) : any_name
  symbols:
    -hexv-summary: '{count} symbol(s)'
    seq:
      - {id: count, type: u4}
      - {id: offsets, type: u4, repeat: expr, repeat-expr: count, -hexv-pointer: _, doc: Of the member that defines each name.}
      - {id: names, type: strz, encoding: UTF-8, repeat: expr, repeat-expr: count}
