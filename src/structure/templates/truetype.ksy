meta:
  id: truetype
  title: TrueType or OpenType font, or a collection of them
  file-extension: [ttf, otf, ttc]
  endian: be
  -hexv-detect:
    - magic: 00 01 00 00 00 [01-40] ?? ?? ?? ?? ?? ?? [41-7a] [20-7a] [20-7a] [20-7a]
    - magic: 4f 54 54 4f 00 [01-40]
    - magic: 74 72 75 65 00 [01-40] [00-04] ?? 00
    - magic: 74 74 63 66 00 [01 02] 00 00
doc-ref: OpenType specification 1.9
-hexv-fixed: tables hold offsets and must stay aligned
seq:
  - {id: font, type: font, if: not is_collection}
  - {id: collection, type: collection, if: is_collection}
instances:
  is_collection: {value: _io.u4be(0) == 0x74746366, -hexv-hidden: true}
types:
  collection:
    seq:
      - {id: magic, contents: ttcf}
      - &major {id: major_version, type: u2}
      - &minor {id: minor_version, type: u2}
      - {id: count, type: u4}
      - {id: members, type: member, repeat: expr, repeat-expr: count}
  member:
    seq:
      - {id: offset, type: u4}
    instances:
      font: {pos: offset, type: font}
  font:
    -hexv-summary: '{outlines}, {table_count} table(s)'
    seq:
      - {id: outlines, type: u4, enum: outlines, valid: {in-enum: true}}
      - {id: table_count, type: u2}
      - {id: search_range, type: u2}
      - {id: entry_selector, type: u2}
      - {id: range_shift, type: u2}
      - {id: tables, type: table, repeat: expr, repeat-expr: table_count}
  table:
    -hexv-summary: '{tag}, {length} byte(s)'
    seq:
      - {id: tag, type: str, size: 4, encoding: ISO-8859-1}
      - id: checksum
        type: u4
        -hexv-format: hex
        -hexv-check:
          - {algo: sum32be, over: [body], if: tag != "head"}
          # In a collection, writers differ on whether the adjustment counts.
          - {algo: sum32be, over: [{from: offset, size: 8}, {from: offset + 12, size: length - 12}], if: not _root.is_collection}
        -hexv-unchecked: {if: tag == "head" and _root.is_collection, because: writers of collections differ on this sum}
      - {id: offset, type: u4}
      - {id: length, type: u4}
    instances:
      body:
        pos: offset
        size: length
        type:
          switch-on: tag
          cases: {'"head"': header, '"hhea"': horizontal_header, '"maxp"': profile, '"name"': names,
            '"cmap"': character_maps, '"OS/2"': metrics, '"post"': postscript}
  header:
    seq:
      - *major
      - *minor
      - {id: revision, type: s4, -hexv-format: fixed-16.16}
      - id: checksum_adjustment
        type: u4
        -hexv-format: hex
        -hexv-check:
          algo: sum32be
          over: [{io: _root._io, from: 0, to: _root._io.size}]
          value: (0xb1b0afba - _) % 0x100000000
          if: not _root.is_collection
      - {id: magic, contents: [0x5f, 0x0f, 0x3c, 0xf5]}
      - {id: flags, type: u2, -hexv-format: binary}
      - {id: units_per_em, type: u2, valid: {min: 16, max: 16384}}
      - {id: created, type: s8, -hexv-format: mac-time}
      - {id: modified, type: s8, -hexv-format: mac-time}
      - {id: x_min, type: s2}
      - {id: y_min, type: s2}
      - {id: x_max, type: s2}
      - {id: y_max, type: s2}
      - {id: style, type: u2, -hexv-flags: style}
      - {id: smallest_size, type: u2, doc: In pixels per em.}
      - {id: direction_hint, type: s2}
      - {id: offset_format, type: s2, enum: offset_format}
      - {id: glyph_format, type: s2}
  horizontal_header:
    seq:
      - *major
      - *minor
      - {id: ascender, type: s2}
      - {id: descender, type: s2}
      - {id: line_gap, type: s2}
      - {id: widest_advance, type: u2}
      - {id: least_left_bearing, type: s2}
      - {id: least_right_bearing, type: s2}
      - {id: widest_extent, type: s2}
      - {id: caret_rise, type: s2}
      - {id: caret_run, type: s2}
      - {id: caret_offset, type: s2}
      - {id: reserved, size: 8}
      - {id: metric_format, type: s2}
      - {id: metric_count, type: u2}
  profile:
    -hexv-summary: '{glyph_count} glyph(s)'
    seq:
      - {id: version, type: u4, -hexv-format: hex}
      - {id: glyph_count, type: u2}
      - {id: limits, type: u2, repeat: eos, doc: 'The most points, contours and so on that a glyph needs.'}
  names:
    seq:
      - {id: version, type: u2}
      - {id: count, type: u2}
      - {id: strings_offset, type: u2}
      - {id: names, type: name, repeat: expr, repeat-expr: count}
  name:
    -hexv-summary: '{id}: {is_wide ? text : byte_text}'
    seq:
      - &platform {id: platform, type: u2, enum: platform}
      - {id: encoding, type: u2}
      - {id: language, type: u2, -hexv-format: hex}
      - {id: id, type: u2, enum: name}
      - {id: length, type: u2}
      - {id: offset, type: u2}
    instances:
      is_wide: {value: 'platform != platform::macintosh', -hexv-hidden: true}
      text: {pos: _parent.strings_offset + offset, size: length, type: str, encoding: UTF-16BE, if: is_wide}
      byte_text: {pos: _parent.strings_offset + offset, size: length, -hexv-format: text, if: not is_wide}
  character_maps:
    seq:
      - {id: version, type: u2}
      - {id: count, type: u2}
      - {id: maps, type: character_map, repeat: expr, repeat-expr: count}
  character_map:
    -hexv-summary: '{platform}, format {format}'
    seq:
      - *platform
      - {id: encoding, type: u2}
      - {id: offset, type: u4}
    instances:
      format: {pos: offset, type: u2}
  metrics:
    seq:
      - {id: version, type: u2}
      - {id: average_width, type: s2}
      - {id: weight, type: u2}
      - {id: width_class, type: u2}
      - {id: embedding, type: u2, -hexv-flags: embedding}
      - {id: subscript, type: s2, repeat: expr, repeat-expr: 4}
      - {id: superscript, type: s2, repeat: expr, repeat-expr: 4}
      - {id: strikeout_size, type: s2}
      - {id: strikeout_position, type: s2}
      - {id: family_class, type: s2}
      - {id: panose, size: 10}
      - {id: unicode_ranges, size: 16}
      - {id: vendor, size: 4, -hexv-format: text}
      - {id: selection, type: u2, -hexv-flags: selection}
      - {id: first_character, type: u2, -hexv-format: hex}
      - {id: last_character, type: u2, -hexv-format: hex}
      - {id: rest, size-eos: true}
  postscript:
    seq:
      - {id: version, type: u4, -hexv-format: hex}
      - {id: italic_angle, type: s4, -hexv-format: fixed-16.16}
      - {id: underline_position, type: s2}
      - {id: underline_thickness, type: s2}
      - {id: is_fixed_pitch, type: u4}
      - {id: rest, size-eos: true}
enums:
  outlines: {0x10000: truetype, 0x4f54544f: cff, 0x74727565: apple_truetype}
  style: {1: bold, 2: italic, 4: underline, 8: outline, 0x10: shadow, 0x20: condensed, 0x40: extended}
  offset_format: {0: short, 1: long}
  platform: {0: unicode, 1: macintosh, 2: iso, 3: windows, 4: custom}
  name: {0: copyright, 1: family, 2: subfamily, 3: unique_id, 4: full_name, 5: version, 6: postscript_name,
    7: trademark, 8: manufacturer, 9: designer, 10: description, 11: vendor_url, 12: designer_url, 13: license,
    14: license_url, 16: typographic_family, 17: typographic_subfamily, 18: compatible_name, 19: sample_text}
  embedding: {2: restricted, 4: preview_and_print, 8: editable, 0x100: no_subsetting, 0x200: bitmaps_only}
  selection: {1: italic, 2: underscore, 4: negative, 8: outlined, 0x10: strikeout, 0x20: bold, 0x40: regular,
    0x80: use_typographic_metrics, 0x200: oblique}
