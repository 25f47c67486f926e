meta:
  id: gif
  title: GIF image
  file-extension: gif
  endian: le
  -hexv-detect:
    # Text that begins with the same word seldom has such bytes for a width and a height.
    - magic: 47 49 46 38 [37 39] 61 ?? [00-1f] ?? [00-1f]
    - {magic: '47 49 46 38 [37 39] 61', if: _io.u1(12) == 0}
doc-ref: Graphics Interchange Format, version 89a
seq:
  - {id: magic, contents: GIF}
  - {id: version, type: str, size: 3, encoding: ISO-8859-1, valid: {any-of: ['"87a"', '"89a"']}}
  - {id: screen, type: screen}
  - {id: palette, type: color, repeat: expr, repeat-expr: 2 << screen.palette_bits, if: screen.has_palette}
  - {id: blocks, type: block, repeat: until, repeat-until: '_.type != block_type::extension and _.type != block_type::image'}
  - {id: trailing, size-eos: true, if: not _io.eof}
types:
  screen:
    -hexv-summary: '{width}×{height}'
    seq:
      - {id: width, type: u2}
      - {id: height, type: u2}
      - {id: has_palette, type: b1}
      - {id: color_bits, type: b3, doc: Less one.}
      - {id: is_sorted, type: b1}
      - &palette_bits {id: palette_bits, type: b3, doc: Less one.}
      - {id: background, type: u1}
      - {id: aspect_ratio, type: u1}
  color:
    -hexv-summary: '{red} {green} {blue}'
    seq:
      - {id: red, type: u1}
      - {id: green, type: u1}
      - {id: blue, type: u1}
  block:
    -hexv-summary: '{type == block_type::extension ? extension : type}, {image}'
    seq:
      - {id: type, type: u1, enum: block_type, valid: {in-enum: true}}
      - {id: extension, type: extension, if: 'type == block_type::extension'}
      - {id: image, type: image, if: 'type == block_type::image'}
  image:
    -hexv-summary: '{width}×{height} at {left}, {top}'
    seq:
      - {id: left, type: u2}
      - {id: top, type: u2}
      - {id: width, type: u2}
      - {id: height, type: u2}
      - {id: has_palette, type: b1}
      - {id: is_interlaced, type: b1}
      - {id: is_sorted, type: b1}
      - {id: reserved, type: b2}
      - *palette_bits
      - {id: palette, type: color, repeat: expr, repeat-expr: 2 << palette_bits, if: has_palette}
      - {id: code_size, type: u1, valid: {max: 11}, doc: The bits of the first LZW codes.}
      - &pieces {id: pieces, type: piece, repeat: until, repeat-until: _.length == 0}
  extension:
    -hexv-summary: '{label}, {application}{control}'
    seq:
      - {id: label, type: u1, enum: label}
      - {id: length, type: u1, if: 'label == label::control or label == label::application'}
      - {id: control, size: length, type: control, if: 'label == label::control'}
      - {id: application, size: length, type: str, encoding: ISO-8859-1, if: 'label == label::application'}
      - *pieces
  control:
    -hexv-summary: 'delay {delay}'
    seq:
      - {id: reserved, type: b3}
      - {id: dispose, type: b3, enum: dispose}
      - {id: waits_for_input, type: b1}
      - {id: has_transparency, type: b1}
      - {id: delay, type: u2, doc: In hundredths of a second.}
      - {id: transparent_index, type: u1}
  piece:
    -hexv-summary: '{length} byte(s)'
    seq:
      - {id: length, type: u1}
      - {id: data, size: length, if: length != 0}
enums:
  block_type: {0x21: extension, 0x2c: image, 0x3b: end}
  label: {1: plain_text, 0xf9: control, 0xfe: comment, 0xff: application}
  dispose: {0: unspecified, 1: keep, 2: background, 3: previous}
