meta:
  id: tiff
  title: TIFF or BigTIFF image, or Exif data
  file-extension: [tif, tiff, dng, exif]
  endian:
    switch-on: _io.u1(0) == 0x4d
    cases: {true: be, false: le}
  -hexv-detect:
    - magic: 49 49 [2a 2b] 00
    - magic: 4d 4d 00 [2a 2b]
doc-ref: TIFF 6.0; CIPA DC-008 (Exif)
-hexv-fixed: tags hold offsets, and not all of them are known
seq:
  - {id: byte_order, type: u2, enum: byte_order, valid: {in-enum: true}}
  - {id: version, type: u2, enum: version, valid: {in-enum: true}}
  - {id: offset_size, type: u2, valid: 8, if: is_big}
  - {id: reserved, type: u2, if: is_big}
  - {id: directory_offset, type: &word {switch-on: _root.is_big, cases: {true: u8, false: u4}}}
instances:
  is_big: {value: 'version == version::big', -hexv-hidden: true}
  directories:
    doc: One for each page. In Exif, the second is the thumbnail's.
    pos: directory_offset
    type: directory(false)
    repeat: until
    repeat-until: _.is_last
    -hexv-next: next_offset
types:
  directory:
    -hexv-summary: '{count} tag(s)'
    params:
      - {id: is_gps, type: bool}
    seq:
      - {id: count, type: {switch-on: _root.is_big, cases: {true: u8, false: u2}}}
      - {id: entries, type: entry, repeat: expr, repeat-expr: count}
      - {id: next_offset, type: *word, if: not _io.eof}
    instances:
      to_offsets:
        pos: entries._offset
        type: tag_only
        repeat: until
        repeat-until: _.tag == 273 or _.tag == 324 or _.tag == 513 or _index + 1 == count
        if: count != 0
        -hexv-hidden: true
      to_sizes:
        pos: entries._offset
        type: tag_only
        repeat: until
        repeat-until: _.tag == 279 or _.tag == 325 or _.tag == 514 or _index + 1 == count
        if: count != 0
        -hexv-hidden: true
      offsets: {value: 'entries[to_offsets.size - 1].values.numbers', if: has_data, -hexv-hidden: true}
      sizes: {value: 'entries[to_sizes.size - 1].values.numbers', if: has_data, -hexv-hidden: true}
      has_data:
        value: count != 0 and (to_sizes.last.tag == 279 or to_sizes.last.tag == 325 or to_sizes.last.tag == 514) and to_offsets.size < to_sizes.size
        -hexv-hidden: true
      strips:
        doc: The image's strips or tiles, or a thumbnail.
        pos: offsets[0]
        type: strip(_index)
        repeat: expr
        repeat-expr: offsets.size
        if: has_data
      is_last: {value: entries._offset + entries._sizeof >= _io.size or next_offset == 0, -hexv-hidden: true}
      to_compression:
        {pos: entries._offset, type: tag_only, repeat: until, repeat-until: _.tag >= 259 or _index + 1 == count, -hexv-hidden: true}
      to_fill_order:
        {pos: entries._offset, type: tag_only, repeat: until, repeat-until: _.tag >= 266 or _index + 1 == count, -hexv-hidden: true}
      compression:
        value: 'to_compression.last.tag == 259 ? entries[to_compression.size - 1].values.numbers[0] : 1'
        -hexv-hidden: true
      is_deflated:
        doc: With a fill order of 2, the bits of each byte are reversed.
        value: >-
          (compression == 8 or compression == 32946)
          and (to_fill_order.last.tag != 266 or entries[to_fill_order.size - 1].values.numbers[0] == 1)
        -hexv-hidden: true
  tag_only:
    seq:
      - {id: tag, type: u2}
      - {id: rest, size: '_root.is_big ? 18 : 10'}
  strip:
    -hexv-summary: '{_parent.sizes[index]} byte(s)'
    params:
      - {id: index, type: u4}
    instances:
      data: {pos: '_parent.offsets[index]', size: '_parent.sizes[index]', if: not is_deflated}
      inflated: {pos: '_parent.offsets[index]', size: '_parent.sizes[index]', process: zlib, if: is_deflated}
      is_deflated: {value: '_parent.is_deflated and _parent.sizes[index] != 0', -hexv-hidden: true}
  entry:
    -hexv-summary: '{tag}{gps_tag}: {values}'
    seq:
      - {id: tag, type: u2, enum: tag, if: not _parent.is_gps}
      - {id: gps_tag, type: u2, enum: gps_tag, if: _parent.is_gps}
      - {id: type, type: u2, enum: type}
      - {id: count, type: *word}
      - {id: offset, type: *word, if: size > room}
      - {id: padding, size: room, if: size <= room, -hexv-hidden: true}
    instances:
      room: {value: '_root.is_big ? 8 : 4', -hexv-hidden: true}
      size:
        value: 'type.to_i > 18 ? 0 : count * [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8][type.to_i]'
        -hexv-hidden: true
      values: {pos: 'size > room ? offset : _offset + 4 + room', size: size, type: values, if: size != 0, -hexv-movable: 2}
      pointers:
        pos: _offset
        type: pointer(_index)
        repeat: expr
        repeat-expr: count
        if: >-
          not _parent.is_gps and (type == type::long or type == type::long8 or type == type::directory or type == type::directory8)
          and (tag == tag::exif or tag == tag::gps or tag == tag::interoperability or tag == tag::sub_directories)
  pointer:
    -hexv-summary: '{directories[0]}'
    params:
      - {id: index, type: u4}
    instances:
      directories:
        pos: _parent.values.numbers[index]
        type: directory(_parent.tag == tag::gps)
        repeat: until
        repeat-until: _.is_last
        -hexv-next: next_offset
        if: _parent.values.numbers[index] != 0
  values:
    -hexv-summary: >-
      {text}{bytes}{is_named ? "" : count > 0 ? numbers[0] : ""}{compression}{photometric}{orientation}{unit}
      {count > 1 ? numbers[1] : ""} {count > 2 ? numbers[2] : ""} {count > 3 ? "..." : ""}
    seq:
      - {id: text, type: str, size-eos: true, pad-right: 0, encoding: UTF-8, if: '_parent.type == type::ascii'}
      - {id: bytes, size-eos: true, if: '_parent.type == type::undefined or _parent.type == type::byte'}
      - id: numbers
        if: not _io.eof
        repeat: eos
        type:
          switch-on: _parent.type
          cases:
            type::short: u2
            type::long: u4
            type::rational: rational
            type::signed_byte: s1
            type::signed_short: s2
            type::signed_long: s4
            type::signed_rational: signed_rational
            type::float: f4
            type::double: f8
            type::directory: u4
            type::long8: u8
            type::signed_long8: s8
            type::directory8: u8
    instances:
      count: {value: '_parent.type.to_i <= 2 or _parent.type == type::undefined ? 0 : _parent.count', -hexv-hidden: true}
      tag: {value: '_parent._parent.is_gps or _parent.type != type::short ? 0 : _parent.tag.to_i', -hexv-hidden: true}
      is_named: {value: tag == 259 or tag == 262 or tag == 274 or tag == 296, -hexv-hidden: true}
      compression: {value: 'numbers[0]', enum: compression, if: tag == 259}
      photometric: {value: 'numbers[0]', enum: photometric, if: tag == 262}
      orientation: {value: 'numbers[0]', enum: orientation, if: tag == 274}
      unit: {value: 'numbers[0]', enum: unit, if: tag == 296}
  rational:
    -hexv-summary: '{numerator}/{denominator}'
    seq:
      - {id: numerator, type: u4}
      - {id: denominator, type: u4}
  signed_rational:
    -hexv-summary: '{numerator}/{denominator}'
    seq:
      - {id: numerator, type: s4}
      - {id: denominator, type: s4}
enums:
  byte_order: {0x4949: little, 0x4d4d: big}
  version: {42: classic, 43: big}
  type: {1: byte, 2: ascii, 3: short, 4: long, 5: rational, 6: signed_byte, 7: undefined, 8: signed_short,
    9: signed_long, 10: signed_rational, 11: float, 12: double, 13: directory, 16: long8, 17: signed_long8,
    18: directory8}
  compression: {1: none, 2: ccitt_huffman, 3: ccitt_t4, 4: ccitt_t6, 5: lzw, 6: old_jpeg, 7: jpeg, 8: deflate,
    32773: packbits, 32946: old_deflate, 34925: lzma, 50000: zstd, 50001: webp}
  photometric: {0: white_is_zero, 1: black_is_zero, 2: rgb, 3: palette, 4: mask, 5: cmyk, 6: ycbcr, 8: cie_lab,
    32803: color_filter_array, 34892: linear_raw}
  orientation: {1: top_left, 2: top_right, 3: bottom_right, 4: bottom_left, 5: left_top, 6: right_top,
    7: right_bottom, 8: left_bottom}
  unit: {1: none, 2: inch, 3: centimeter}
  tag: {254: subfile_type, 256: width, 257: height, 258: bits_per_sample, 259: compression, 262: photometric,
    266: fill_order, 269: document_name, 270: description, 271: make, 272: model, 273: strip_offsets,
    274: orientation, 277: samples_per_pixel, 278: rows_per_strip, 279: strip_sizes, 282: x_resolution,
    283: y_resolution, 284: planar_configuration, 285: page_name, 286: x_position, 287: y_position,
    296: resolution_unit, 297: page_number, 301: transfer_function, 305: software, 306: date_time, 315: artist,
    316: host_computer, 317: predictor, 318: white_point, 319: primaries, 320: color_map, 322: tile_width,
    323: tile_height, 324: tile_offsets, 325: tile_sizes, 330: sub_directories, 338: extra_samples,
    339: sample_format, 347: jpeg_tables, 513: jpeg_offset, 514: jpeg_size, 529: ycbcr_coefficients,
    530: ycbcr_subsampling, 531: ycbcr_positioning, 532: reference_black_white, 700: xmp, 33432: copyright,
    33434: exposure_time, 33437: f_number, 33723: iptc, 34377: photoshop, 34665: exif, 34675: color_profile,
    34850: exposure_program, 34853: gps, 34855: iso_speed, 36864: exif_version, 36867: date_time_original,
    36868: date_time_digitized, 36880: time_offset, 36881: time_offset_original, 37121: components,
    37377: shutter_speed, 37378: aperture, 37379: brightness, 37380: exposure_bias, 37381: maximum_aperture,
    37382: subject_distance, 37383: metering_mode, 37384: light_source, 37385: flash, 37386: focal_length,
    37500: maker_note, 37510: user_comment, 37520: subsecond, 37521: subsecond_original, 40960: flashpix_version,
    40961: color_space, 40962: pixel_width, 40963: pixel_height, 40965: interoperability, 41495: sensing_method,
    41728: file_source, 41729: scene_type, 41985: custom_rendered, 41986: exposure_mode, 41987: white_balance,
    41988: digital_zoom, 41989: focal_length_35mm, 41990: scene_capture_type, 42016: unique_id, 42032: owner,
    42033: body_serial_number, 42034: lens_specification, 42035: lens_make, 42036: lens_model, 50706: dng_version}
  gps_tag: {0: version, 1: latitude_side, 2: latitude, 3: longitude_side, 4: longitude, 5: altitude_side, 6: altitude,
    7: time, 8: satellites, 9: status, 10: measure_mode, 11: precision, 12: speed_unit, 13: speed, 14: track_north,
    15: track, 16: direction_north, 17: direction, 18: map_datum, 27: processing_method, 29: date,
    31: horizontal_error}
