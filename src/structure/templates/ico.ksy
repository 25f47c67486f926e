meta:
  id: ico
  title: Windows icon or cursor
  file-extension: [ico, cur]
  endian: le
  imports: [png]
  -hexv-detect:
    - magic: 00 00 [01 02] 00 [01-ff] 00
      if: _io.u4le(18) >= 6 + 16 * count and _io.u4le(18) < 0x10000 and _io.u4le(14) >= 12 and _io.u4le(14) < 0x4000000
doc-ref: John Hornick, Icons (Microsoft, 1995)
seq:
  - {id: reserved, contents: [0, 0]}
  - {id: type, type: u2, enum: type, valid: {in-enum: true}}
  - {id: count, type: u2}
  - {id: images, type: image, repeat: expr, repeat-expr: count}
types:
  image:
    -hexv-summary: '{width == 0 ? 256 : width}×{height == 0 ? 256 : height}, {size} byte(s)'
    seq:
      - {id: width, type: u1, doc: 0 stands for 256.}
      - {id: height, type: u1}
      - {id: color_count, type: u1}
      - {id: reserved, type: u1}
      - {id: planes, type: u2, if: '_root.type == type::icon'}
      - {id: bit_depth, type: u2, if: '_root.type == type::icon'}
      - {id: hot_x, type: u2, if: '_root.type != type::icon'}
      - {id: hot_y, type: u2, if: '_root.type != type::icon'}
      - {id: size, type: u4}
      - {id: offset, type: u4}
    instances:
      body:
        pos: offset
        size: size
        type: {switch-on: _io.u4be(offset) == 0x89504e47, cases: {true: png, false: bitmap}}
  bitmap:
    seq:
      - {id: header_size, type: u4}
      - {id: width, type: {switch-on: header_size == 12, cases: {true: u2, false: s4}}}
      - {id: height, type: {switch-on: header_size == 12, cases: {true: u2, false: s4}}, doc: That of the image and its mask together.}
      - {id: planes, type: u2}
      - {id: bit_depth, type: u2}
      - {id: rest_of_header, size: header_size - _io.pos}
      - {id: data, size-eos: true, doc: 'The palette, the pixels and the mask.'}
enums:
  type: {1: icon, 2: cursor}
