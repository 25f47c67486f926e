meta:
  id: macho_fat
  title: Mach-O universal binary, for several processors
  endian: be
  imports: [macho, ar]
  -hexv-detect:
    # A Java class has the same magic number, and then a version of 45 or more.
    - magic: ca fe ba [be bf] 00 00 00 [01-2c]
doc-ref: Apple, mach-o/fat.h
-hexv-fixed: each image must stay aligned
seq:
  - {id: magic, type: u4, valid: {any-of: [0xcafebabe, 0xcafebabf]}, -hexv-format: hex}
  - {id: count, type: u4}
  - {id: architectures, type: architecture, repeat: expr, repeat-expr: count}
types:
  architecture:
    -hexv-summary: '{cpu}, {size} byte(s)'
    seq:
      - {id: cpu, type: u4, enum: 'macho::cpu'}
      - {id: cpu_subtype, type: u4, -hexv-format: hex}
      - {id: offset, type: &word {switch-on: _root.magic == 0xcafebabf, cases: {true: u8, false: u4}}}
      - {id: size, type: *word}
      - {id: alignment, type: u4, doc: As a power of two.}
      - {id: reserved, type: u4, if: _root.magic == 0xcafebabf}
    instances:
      image: {pos: offset, size: size, type: macho, if: _io.u1(offset) != 0x21}
      archive: {pos: offset, size: size, type: ar, if: _io.u1(offset) == 0x21}
