meta:
  id: bmp
  title: BMP image
  file-extension: [bmp, dib]
  endian: le
  -hexv-detect:
    - magic: 42 4d ?? ?? ?? ?? ?? ?? ?? ?? ?? ?? ?? ?? [0c 10 28 34 38 40 6c 7c] 00 00 00
doc-ref: Microsoft, Bitmap Storage and BITMAPV5HEADER
-hexv-fixed: the size of the pixels follows from the width and the height
seq:
  - {id: magic, contents: BM}
  - {id: file_size, type: u4}
  - {id: reserved, size: 4}
  - {id: pixels_offset, type: u4}
  - {id: header, size: _io.u4le(14), type: header}
  - id: masks
    type: u4
    -hexv-format: hex
    repeat: expr
    repeat-expr: 'header.compression == compression::bit_fields ? 3 : 4'
    if: header.size == 40 and (header.compression == compression::bit_fields or header.compression == compression::alpha_bit_fields)
  - id: palette
    type: color
    repeat: expr
    repeat-expr: '[header.size >= 40 and header.color_count != 0 ? header.color_count : 1 << header.bit_depth, (pixels_offset - _io.pos) / color_size].min'
    if: header.bit_depth >= 1 and header.bit_depth <= 8
instances:
  color_size: {value: 'header.size == 12 ? 3 : 4', -hexv-hidden: true}
  is_plain:
    value: >-
      header.size < 40 or header.compression == compression::none
      or (header.size != 64 and (header.compression == compression::bit_fields or header.compression == compression::alpha_bit_fields))
    -hexv-hidden: true
  rows:
    doc: From the bottom up, unless the height is negative.
    pos: pixels_offset
    size: (header.width * header.bit_depth + 31) / 32 * 4
    repeat: expr
    repeat-expr: 'header.height < 0 ? -header.height : header.height'
    if: is_plain and header.width > 0 and header.bit_depth > 0
  compressed_pixels: {pos: pixels_offset, size: header.image_size, if: not is_plain}
  profile: {pos: 14 + header.profile_offset, size: header.profile_size, if: header.size >= 124 and header.profile_size != 0}
types:
  header:
    -hexv-summary: '{width}×{height}, {bit_depth} bit(s)'
    seq:
      - {id: size, type: u4, doc: It tells the versions of the header apart.}
      - {id: width, type: &side {switch-on: size == 12, cases: {true: u2, false: s4}}, valid: {min: 1}}
      - {id: height, type: *side}
      - {id: planes, type: u2, valid: 1}
      - {id: bit_depth, type: u2, valid: {any-of: [0, 1, 2, 4, 8, 16, 24, 32, 64]}}
      - {id: compression, type: u4, enum: compression, if: size >= 40}
      - {id: image_size, type: u4, if: size >= 40}
      - {id: x_per_meter, type: s4, if: size >= 40}
      - {id: y_per_meter, type: s4, if: size >= 40}
      - {id: color_count, type: u4, if: size >= 40}
      - {id: important_color_count, type: u4, if: size >= 40}
      - {id: red_mask, type: u4, -hexv-format: hex, if: size >= 52 and size != 64}
      - {id: green_mask, type: u4, -hexv-format: hex, if: size >= 52 and size != 64}
      - {id: blue_mask, type: u4, -hexv-format: hex, if: size >= 52 and size != 64}
      - {id: alpha_mask, type: u4, -hexv-format: hex, if: size >= 56 and size != 64}
      - {id: color_space, type: u4, enum: color_space, if: size >= 108}
      - {id: endpoints, type: s4, repeat: expr, repeat-expr: 9, if: size >= 108}
      - {id: gammas, type: u4, repeat: expr, repeat-expr: 3, -hexv-format: fixed-16.16, if: size >= 108}
      - {id: intent, type: u4, enum: intent, if: size >= 124}
      - {id: profile_offset, type: u4, if: size >= 124}
      - {id: profile_size, type: u4, if: size >= 124}
      - {id: rest, size-eos: true, if: not _io.eof}
  color:
    -hexv-summary: '{red} {green} {blue}'
    seq:
      - {id: blue, type: u1}
      - {id: green, type: u1}
      - {id: red, type: u1}
      - {id: reserved, type: u1, if: _root.color_size == 4}
enums:
  compression: {0: none, 1: rle8, 2: rle4, 3: bit_fields, 4: jpeg, 5: png, 6: alpha_bit_fields}
  color_space: {0: calibrated, 0x73524742: srgb, 0x57696e20: windows, 0x4c494e4b: linked, 0x4d424544: embedded}
  intent: {1: saturation, 2: relative_colorimetric, 4: perceptual, 8: absolute_colorimetric}
