meta:
  id: png
  title: PNG image, animated or still
  file-extension: [png, apng]
  endian: be
  imports: [tiff]
  -hexv-detect:
    - magic: 89 50 4e 47
    # A damaged signature, known by the first chunk.
    - {at: 8, magic: 00 00 00 0d 49 48 44 52}
doc-ref: Portable Network Graphics specification, third edition
-hexv-assert:
  - {that: 'chunks.first.type == "IHDR" or chunks.first.type == "CgBI"', else: the first chunk is not IHDR}
  - {that: 'chunks.last.type == "IEND"', else: the last chunk is not IEND}
  - {that: '_io.index_of([0x49, 0x44, 0x41, 0x54], 8) >= 0', else: there is no IDAT chunk}
  - that: 'not has_pixels or header.color_type != color_type::indexed or _io.index_of([0x50, 0x4c, 0x54, 0x45], 8) >= 0'
    else: there is no PLTE chunk
seq:
  - {id: signature, contents: [0x89, PNG, 0x0d, 0x0a, 0x1a, 0x0a]}
  - {id: chunks, type: chunk, repeat: until, repeat-until: _.type == "IEND" or _io.eof}
  - {id: trailing, size-eos: true, if: not _io.eof, doc: Bytes after the image. Decoders pass over them.}
instances:
  header: {value: 'chunks[0].body.as<header>', if: 'chunks[0].type == "IHDR"', -hexv-hidden: true}
  has_pixels: {value: 'chunks[0].type == "IHDR" and header.is_known', -hexv-hidden: true}
  pixels:
    doc: The one zlib stream that the IDAT chunks hold between them.
    -hexv-join: {each: chunks, over: {field: body, if: type == "IDAT"}}
    type: pixels(header.width, header.height, header.pixel_bits, header.interlace.to_i)
    if: has_pixels
types:
  chunk:
    -hexv-summary: '{type}, {body}'
    seq:
      - {id: length, type: u4}
      - id: type
        type: str
        size: 4
        encoding: ISO-8859-1
        -hexv-assert:
          that: _ >= "a" or _ == "IDAT" or _ == "IHDR" or _ == "PLTE" or _ == "IEND" or _ == "CgBI"
          else: decoders must refuse an unknown chunk whose name does not begin in lower case
        -hexv-unchecked: {if: type == "CgBI", because: "in Apple's form, the pixels have no sum"}
      - id: body
        size: length
        type:
          switch-on: type
          cases:
            '"IHDR"': header
            '"PLTE"': palette
            '"tEXt"': text
            '"zTXt"': compressed_text
            '"iTXt"': international_text
            '"iCCP"': color_profile
            '"gAMA"': gamma
            '"cHRM"': chromaticities
            '"sRGB"': standard_rgb
            '"cICP"': code_points
            '"pHYs"': pixel_size
            '"tIME"': time
            '"bKGD"': background
            '"hIST"': histogram
            '"sPLT"': suggested_palette
            '"eXIf"': tiff
            '"acTL"': animation
            '"fcTL"': frame_control
            '"fdAT"': frame_data
      - {id: crc, type: u4, -hexv-format: hex, -hexv-check: {algo: crc32, over: [type, body]}}
  header:
    -hexv-summary: '{width}×{height}, {color_type}, {bit_depth} bit(s)'
    seq:
      - {id: width, type: u4, valid: {min: 1, max: 0x7fffffff}}
      - {id: height, type: u4, valid: {min: 1, max: 0x7fffffff}}
      - id: bit_depth
        type: u1
        valid: {any-of: [1, 2, 4, 8, 16]}
        -hexv-assert:
          that: 'color_type == color_type::gray or (color_type == color_type::indexed ? _ <= 8 : _ >= 8)'
          else: the color type does not allow this depth
      - {id: color_type, type: u1, enum: color_type, valid: {in-enum: true}}
      - &compression {id: compression, type: u1, enum: compression, valid: {in-enum: true}}
      - {id: filter, type: u1, enum: filter, valid: {in-enum: true}}
      - {id: interlace, type: u1, enum: interlace, valid: {in-enum: true}}
    instances:
      is_known:
        value: >-
          _io.size >= 13 and width > 0 and height > 0 and interlace.to_i <= 1 and color_type.to_i <= 6
          and pixel_bits != 0 and bit_depth & (bit_depth - 1) == 0
        -hexv-hidden: true
      pixel_bits: {value: 'bit_depth * [1, 0, 3, 1, 2, 0, 4][color_type.to_i]', -hexv-hidden: true}
  palette:
    -hexv-summary: '{_io.size / 3} color(s)'
    seq:
      - {id: colors, type: color, repeat: eos}
  color:
    -hexv-summary: '{red} {green} {blue}'
    seq:
      - {id: red, type: u1}
      - {id: green, type: u1}
      - {id: blue, type: u1}
  text:
    -hexv-summary: '{keyword}: {text}'
    seq:
      - &keyword
        id: keyword
        type: strz
        encoding: ISO-8859-1
        -hexv-assert: {that: _.length >= 1 and _.length <= 79, else: a keyword has 1 to 79 characters}
      - {id: text, type: str, size-eos: true, encoding: ISO-8859-1}
  compressed_text:
    -hexv-summary: '{keyword}'
    seq:
      - *keyword
      - *compression
      - {id: text, size-eos: true, type: zlib_stream}
  international_text:
    -hexv-summary: '{keyword}'
    seq:
      - *keyword
      - {id: is_compressed, type: u1, valid: {max: 1}}
      - {id: compression, type: u1, enum: compression}
      - {id: language, type: strz, encoding: ISO-8859-1}
      - {id: translated_keyword, type: strz, encoding: UTF-8}
      - {id: text, type: str, size-eos: true, encoding: UTF-8, if: is_compressed == 0}
      - {id: compressed_text, size-eos: true, type: zlib_stream, if: is_compressed != 0}
  color_profile:
    -hexv-summary: '{name}'
    seq:
      - {id: name, type: strz, encoding: ISO-8859-1}
      - *compression
      - {id: profile, size-eos: true, type: zlib_stream}
  zlib_stream:
    seq:
      - &zlib_header
        id: header
        type: u2
        -hexv-format: hex
        -hexv-assert: {that: _ % 31 == 0 and _ & 0x8f20 == 0x0800, else: it is not the header of a zlib stream}
      - {id: data, -hexv-until: end-of-deflate, process: deflate, -hexv-format: text}
      - &adler32 {id: adler32, type: u4, -hexv-format: hex, -hexv-check: {algo: adler32, over: [{content: data}]}}
  pixels:
    params:
      - {id: width, type: u4}
      - {id: height, type: u4}
      - {id: bits, type: u1}
      - {id: interlace, type: u1}
    seq:
      - *zlib_header
      - id: data
        -hexv-until: end-of-deflate
        process: deflate
        type: pixel_data
        -hexv-warn:
          if: data._io.size < data.passes.last.end
          because: there are too few pixels for the size of the image, so decoders may refuse it
      - *adler32
  pixel_data:
    # Decoders pass over any bytes that follow the last row.
    -hexv-assert: {that: passes.last.is_sound, else: a row has a filter type that is not 0 to 4}
    seq:
      - {id: rows, size-eos: true, doc: 'Each is a filter type, and then its filtered pixels.'}
    instances:
      passes:
        pos: 0
        type: 'pass(_parent.interlace == 0 ? 7 : _index, _index == 0 ? 0 : passes[_index - 1].end)'
        repeat: until
        repeat-until: _.number >= 6 or not _.is_sound
        -hexv-hidden: true
  pass:
    doc: One of the seven passes of Adam7 or, as number 7, an image that is not interlaced.
    params:
      - {id: number, type: u1}
      - {id: start, type: u8}
    instances:
      image: {value: _parent._parent}
      across: {value: '[8, 8, 4, 4, 2, 2, 1, 1][number]'}
      down: {value: '[8, 8, 8, 4, 4, 2, 2, 1][number]'}
      width: {value: '(image.width - [0, 4, 0, 2, 0, 1, 0, 0][number] + across - 1) / across'}
      height: {value: 'width == 0 ? 0 : (image.height - [0, 0, 4, 0, 2, 0, 1, 0][number] + down - 1) / down'}
      row_size: {value: 1 + (width * image.bits + 7) / 8}
      end: {value: start + height * row_size}
      rows:
        pos: start
        size: '[row_size, _io.size - _io.pos].min'
        repeat: until
        repeat-until: _[0] > 4 or _index + 1 == height or _io.eof
      is_sound: {value: 'height == 0 or start >= _io.size or rows.last[0] <= 4'}
  gamma:
    -hexv-summary: '{gamma}'
    seq:
      - {id: gamma, type: u4, doc: 'Times 100,000.'}
  chromaticities:
    seq:
      - {id: white, type: point}
      - {id: red, type: point}
      - {id: green, type: point}
      - {id: blue, type: point}
  point:
    doc: CIE coordinates, times 100,000.
    -hexv-summary: '{x}, {y}'
    seq:
      - {id: x, type: u4}
      - {id: y, type: u4}
  standard_rgb:
    -hexv-summary: '{intent}'
    seq:
      - {id: intent, type: u1, enum: intent, valid: {in-enum: true}}
  code_points:
    doc: The numbers are those of ITU-T H.273.
    seq:
      - {id: primaries, type: u1}
      - {id: transfer_function, type: u1}
      - {id: matrix, type: u1}
      - {id: is_full_range, type: u1}
  pixel_size:
    -hexv-summary: '{x_per_unit}×{y_per_unit} per {unit == unit::meter ? "meter" : "unit"}'
    seq:
      - {id: x_per_unit, type: u4}
      - {id: y_per_unit, type: u4}
      - {id: unit, type: u1, enum: unit, valid: {in-enum: true}}
  time:
    -hexv-summary: '{year}-{month}-{day}'
    seq:
      - {id: year, type: u2}
      - {id: month, type: u1, valid: {min: 1, max: 12}}
      - {id: day, type: u1, valid: {min: 1, max: 31}}
      - {id: hour, type: u1, valid: {max: 23}}
      - {id: minute, type: u1, valid: {max: 59}}
      - {id: second, type: u1, valid: {max: 60}}
  background:
    seq:
      - {id: index, type: u1, if: _io.size == 1}
      - {id: gray, type: u2, if: _io.size == 2}
      - {id: red, type: u2, if: _io.size > 2}
      - {id: green, type: u2, if: _io.size > 2}
      - {id: blue, type: u2, if: _io.size > 2}
  histogram:
    seq:
      - {id: frequencies, type: u2, repeat: eos}
  suggested_palette:
    seq:
      - {id: name, type: strz, encoding: ISO-8859-1}
      - {id: sample_depth, type: u1, valid: {any-of: [8, 16]}}
      - {id: entries, size-eos: true}
  animation:
    -hexv-summary: '{frame_count} frame(s)'
    seq:
      - {id: frame_count, type: u4}
      - {id: play_count, type: u4, doc: 0 is for ever.}
  frame_control:
    -hexv-summary: '{width}×{height} at {x}, {y}'
    seq:
      - {id: sequence, type: u4}
      - {id: width, type: u4}
      - {id: height, type: u4}
      - {id: x, type: u4}
      - {id: y, type: u4}
      - {id: delay_numerator, type: u2}
      - {id: delay_denominator, type: u2, doc: The delay is in seconds. 0 stands for 100.}
      - {id: dispose, type: u1, enum: dispose, valid: {in-enum: true}}
      - {id: blend, type: u1, enum: blend, valid: {in-enum: true}}
    instances:
      pixels:
        doc: The zlib stream in the fdAT chunks that follow.
        -hexv-join:
          {each: _root.chunks, after: _parent, until: type == "fcTL", over: {field: body.data, if: type == "fdAT"}}
        type: pixels(width, height, _root.header.pixel_bits, _root.header.interlace.to_i)
        if: _root.has_pixels
  frame_data:
    seq:
      - {id: sequence, type: u4}
      - {id: data, size-eos: true}
enums:
  color_type: {0: gray, 2: rgb, 3: indexed, 4: gray_alpha, 6: rgb_alpha}
  compression: {0: deflate}
  filter: {0: adaptive}
  interlace: {0: none, 1: adam7}
  intent: {0: perceptual, 1: relative_colorimetric, 2: saturation, 3: absolute_colorimetric}
  unit: {0: unknown, 1: meter}
  dispose: {0: none, 1: background, 2: previous}
  blend: {0: source, 1: over}
