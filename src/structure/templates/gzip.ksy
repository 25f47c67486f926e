meta:
  id: gzip
  title: gzip compressed data
  file-extension: [gz, tgz]
  endian: le
  -hexv-detect:
    - magic: 1f 8b 08 [00-1f]
doc-ref: RFC 1952
seq:
  - {id: members, type: member, repeat: until, repeat-until: _io.u2be(_io.pos) != 0x1f8b}
  - {id: trailing, size-eos: true, if: not _io.eof, doc: gzip passes over these bytes.}
types:
  member:
    -hexv-summary: '{name}, {size} byte(s)'
    seq:
      - {id: magic, contents: [0x1f, 0x8b]}
      - {id: method, type: u1, enum: method, valid: {in-enum: true}}
      - {id: flags, type: u1, -hexv-flags: flags, valid: {max: 0x1f}}
      - {id: time, type: u4, -hexv-format: unix-time}
      - {id: level, type: u1, enum: level}
      - {id: system, type: u1, enum: system}
      - {id: extra_length, type: u2, if: flags & 4 != 0}
      - {id: extra, size: extra_length, if: flags & 4 != 0}
      - {id: name, type: strz, encoding: ISO-8859-1, if: flags & 8 != 0}
      - {id: comment, type: strz, encoding: ISO-8859-1, if: flags & 16 != 0}
      - id: header_crc
        type: u2
        if: flags & 2 != 0
        -hexv-format: hex
        -hexv-check: {algo: crc32, over: [{from: _offset, to: header_crc._offset}]}
      - {id: data, -hexv-until: end-of-deflate, process: deflate}
      - {id: crc, type: u4, -hexv-format: hex, -hexv-check: {algo: crc32, over: [{content: data}]}}
      - {id: size, type: u4, -hexv-check: {algo: length, over: [{content: data}]}, doc: 'Of the inflated data, modulo 4 GiB.'}
enums:
  method: {8: deflate}
  flags: {1: text, 2: header_crc, 4: extra, 8: name, 16: comment}
  level: {0: normal, 2: best, 4: fastest}
  system: {0: fat, 1: amiga, 2: vms, 3: unix, 4: vm_cms, 5: atari, 6: hpfs, 7: macintosh, 8: z_system, 9: cp_m,
    10: tops_20, 11: ntfs, 12: qdos, 13: risc_os, 19: macos, 255: unknown}
