meta:
  id: sqlite
  title: SQLite 3 database
  file-extension: [sqlite, sqlite3, db]
  endian: be
  -hexv-detect:
    - magic: 53 51 4c 69 74 65 20 66 6f 72 6d 61 74 20 33 00
doc: Pages count from 1, so page 5 is pages[4]. A freed page is shown with whatever it last held.
doc-ref: SQLite, Database File Format
-hexv-fixed: pages have one size, and cells are found by their offsets
-hexv-assert:
  that: header.valid_for != header.change_count or header.page_count <= pages.size
  else: the header counts more pages than the file has
seq:
  - {id: pages, size: page_size, type: page(_index + 1), repeat: expr, repeat-expr: (_io.size + page_size - 1) / page_size}
instances:
  header: {value: 'pages[0].header', -hexv-hidden: true}
  page_size: {value: '_io.u2be(16) < 512 ? 65536 : _io.u2be(16)', -hexv-hidden: true}
  usable_size: {value: page_size - _io.u1(20), -hexv-hidden: true}
  has_pointer_maps: {value: _io.u4be(52) > 0, -hexv-hidden: true}
  encoding: {value: _io.u4be(56), -hexv-hidden: true}
types:
  header:
    seq:
      - {id: magic, contents: [SQLite format 3, 0]}
      - {id: page_size, type: u2, valid: {expr: _ == 1 or (_ >= 512 and _ & (_ - 1) == 0)}, doc: '1 stands for 65,536.'}
      - {id: write_version, type: u1, enum: journal}
      - {id: read_version, type: u1, enum: journal}
      - {id: reserved_per_page, type: u1}
      - {id: maximum_fraction, type: u1, valid: 64}
      - {id: minimum_fraction, type: u1, valid: 32}
      - {id: leaf_fraction, type: u1, valid: 32}
      - {id: change_count, type: u4}
      - {id: page_count, type: u4}
      - {id: first_free_page, type: u4}
      - {id: free_page_count, type: u4}
      - {id: schema_cookie, type: u4}
      - {id: schema_format, type: u4}
      - {id: cache_size, type: s4}
      - {id: largest_root_page, type: u4, doc: 0 unless the database vacuums itself.}
      - {id: encoding, type: u4, enum: encoding}
      - {id: user_version, type: s4}
      - {id: incremental_vacuum, type: u4}
      - {id: application_id, type: u4, -hexv-format: hex}
      - {id: reserved, size: 20}
      - {id: valid_for, type: u4, doc: The change count when the page count was written.}
      - {id: sqlite_version, type: u4}
  page:
    -hexv-summary: 'page {number}, {is_pointer_map ? "pointer map" : is_tree ? tree : "overflow or free"}'
    params:
      - {id: number, type: u4}
    seq:
      - {id: header, type: header, if: number == 1}
      - {id: pointer_map, size-eos: true, if: is_pointer_map}
      - {id: tree, type: tree, if: is_tree}
      - {id: next_page, type: u4, if: not is_tree and not is_pointer_map, doc: In a chain of overflow or free pages.}
      - {id: data, size-eos: true, if: not is_tree and not is_pointer_map}
    instances:
      is_pointer_map: {value: _root.has_pointer_maps and (number - 2) % (_root.usable_size / 5 + 1) == 0, -hexv-hidden: true}
      is_tree:
        value: number == 1 or (not is_pointer_map and (_io.u1(0) & 0xf7 == 2 or _io.u1(0) & 0xf7 == 5))
        -hexv-hidden: true
  tree:
    -hexv-summary: '{type}, {cell_count} cell(s)'
    seq:
      - {id: type, type: u1, enum: page_type, valid: {in-enum: true}}
      - {id: first_free_block, type: u2}
      - {id: cell_count, type: u2}
      - {id: content_offset, type: u2}
      - {id: fragmented_bytes, type: u1}
      - {id: right_page, type: u4, if: type.to_i < 8}
      - {id: cells, type: cell_pointer, repeat: expr, repeat-expr: cell_count}
  cell_pointer:
    -hexv-summary: '{cell}'
    seq:
      - {id: offset, type: u2}
    instances:
      cell: {pos: offset, type: cell(_parent.type.to_i)}
  cell:
    -hexv-summary: '{row_id}: {record} {page_type < 8 ? "to page" : ""} {left_page}'
    params:
      - {id: page_type, type: u1}
    seq:
      - {id: left_page, type: u4, if: page_type < 8}
      - {id: size, -hexv-number: sqlite, if: page_type != 5}
      - {id: row_id, -hexv-number: sqlite, if: page_type & 1 != 0}
      - {id: record, size: size, type: record, if: page_type != 5 and size <= most}
      - {id: record_start, size: 'kept <= most ? kept : least', if: page_type != 5 and size > most}
      - {id: overflow_page, type: u4, if: page_type != 5 and size > most}
    instances:
      most: {value: 'page_type == 13 ? _root.usable_size - 35 : (_root.usable_size - 12) * 64 / 255 - 23', -hexv-hidden: true}
      least: {value: (_root.usable_size - 12) * 32 / 255 - 23, -hexv-hidden: true}
      kept: {value: least + (size - least) % (_root.usable_size - 4), if: page_type != 5, -hexv-hidden: true}
  record:
    -hexv-summary: '{columns[0]}, {types.size > 1 ? columns[1] : ""}, {types.size > 2 ? columns[2] : ""}, {types.size > 3 ? "..." : ""}'
    seq:
      - {id: header_size, -hexv-number: sqlite}
      - {id: types, -hexv-number: sqlite, repeat: until, repeat-until: _io.pos >= header_size}
      - {id: columns, type: 'column(types[_index])', repeat: expr, repeat-expr: types.size}
  column:
    -hexv-summary: '{type == 0 ? "null" : value}'
    params:
      - {id: type, type: u8}
    seq:
      - {id: number, type: {switch-on: type, cases: {1: s1, 2: s2, 4: s4, 6: s8, 7: f8}}, if: is_number}
      - {id: bits, type: {switch-on: type, cases: {3: b24, 5: b48}}, if: type == 3 or type == 5}
      - {id: blob, size: (type - 12) / 2, if: type >= 12 and type % 2 == 0}
      - {id: text, type: str, size: (type - 13) / 2, encoding: UTF-8, if: is_text and _root.encoding < 2}
      - {id: text_16le, type: str, size: (type - 13) / 2, encoding: UTF-16LE, if: is_text and _root.encoding == 2}
      - {id: text_16be, type: str, size: (type - 13) / 2, encoding: UTF-16BE, if: is_text and _root.encoding > 2}
    instances:
      is_number: {value: type >= 1 and type <= 7 and type != 3 and type != 5, -hexv-hidden: true}
      is_text: {value: type >= 13 and type % 2 == 1, -hexv-hidden: true}
      value:
        doc: A null has none. In an INTEGER PRIMARY KEY it stands for the row's id.
        value: >-
          is_number ? number : type == 3 ? (bits ^ 0x800000) - 0x800000
          : type == 5 ? (bits ^ 0x800000000000) - 0x800000000000 : type < 12 ? type - 8 : not is_text ? blob
          : _root.encoding < 2 ? text : _root.encoding == 2 ? text_16le : text_16be
        if: type != 0
enums:
  journal: {1: rollback, 2: write_ahead_log}
  encoding: {1: utf8, 2: utf16le, 3: utf16be}
  page_type: {2: index_interior, 5: table_interior, 10: index_leaf, 13: table_leaf}
