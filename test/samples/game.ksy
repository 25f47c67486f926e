meta: { id: game, endian: le, -hexv-detect: { magic: 53 41 56 45 } }
seq:
  - { id: magic, contents: SAVE }
  - { id: name_length, type: u1 }
  - { id: name, type: str, size: name_length, encoding: UTF-8 }
  - { id: gold, type: u4 }
  - { id: items, type: u1, enum: item, repeat: expr, repeat-expr: 2 }
  - { id: sum, type: u4, -hexv-check: { algo: crc32, over: [name, gold, items] } }
enums:
  item: { 0: nothing, 1: sword, 2: lamp }
