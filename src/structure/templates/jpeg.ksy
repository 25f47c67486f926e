meta:
  id: jpeg
  title: JPEG image, with JFIF and Exif
  file-extension: [jpg, jpeg]
  endian: be
  imports: [tiff]
  -hexv-detect:
    - magic: ff d8 ff [c0-fe]
doc-ref: ITU-T T.81, annex B; ITU-T T.871
-hexv-assert:
  - {that: 'segments.first.marker == marker::start_of_image', else: the start-of-image marker is missing}
  - {that: 'segments.last.marker == marker::end_of_image', else: the end-of-image marker is missing}
seq:
  - {id: segments, type: segment, repeat: until, repeat-until: '_.marker == marker::end_of_image or _io.eof'}
  - {id: trailing, size-eos: true, if: not _io.eof, doc: 'Bytes after the image, such as a second one.'}
types:
  segment:
    -hexv-summary: '{marker}, {body}'
    seq:
      - {id: fill, -hexv-until: 'ff [00-fe]', if: _io.u2be(_io.pos) == 0xffff}
      - {id: prefix, contents: [0xff]}
      - {id: marker, type: u1, enum: marker}
      - {id: length, type: u2, if: has_body}
      - id: body
        size: length - 2
        if: has_body
        type:
          switch-on: marker
          cases:
            marker::baseline_frame: frame
            marker::extended_frame: frame
            marker::progressive_frame: frame
            marker::lossless_frame: frame
            marker::arithmetic_frame: frame
            marker::arithmetic_progressive_frame: frame
            marker::arithmetic_lossless_frame: frame
            marker::huffman_tables: huffman_tables
            marker::quantization_tables: quantization_tables
            marker::restart_interval: restart_interval
            marker::scan: scan
            marker::comment: comment
            marker::app0: application
            marker::app1: application
            marker::app2: application
            marker::app13: application
      - {id: data, -hexv-until: 'ff [01-cf d8-fe]', if: 'marker == marker::scan', doc: The coded image.}
    instances:
      has_body: {value: marker.to_i != 1 and (marker.to_i < 0xd0 or marker.to_i > 0xd9), -hexv-hidden: true}
  application:
    -hexv-summary: '{name}'
    seq:
      - {id: name, type: str, terminator: 0, eos-error: false, encoding: ISO-8859-1}
      - {id: padding, size: 1, if: name == "Exif"}
      - {id: jfif, size-eos: true, type: jfif, if: name == "JFIF"}
      - {id: exif, size-eos: true, type: tiff, if: name == "Exif"}
      - {id: xmp, size-eos: true, type: str, encoding: UTF-8, if: 'name == "http://ns.adobe.com/xap/1.0/"'}
      - {id: data, size-eos: true, if: not _io.eof}
  jfif:
    seq:
      - {id: major_version, type: u1}
      - {id: minor_version, type: u1}
      - {id: unit, type: u1, enum: unit}
      - {id: x_density, type: u2}
      - {id: y_density, type: u2}
      - {id: thumbnail_width, type: u1}
      - {id: thumbnail_height, type: u1}
      - {id: thumbnail, size-eos: true, if: not _io.eof}
  frame:
    -hexv-summary: '{width}×{height}, {component_count} component(s)'
    seq:
      - {id: precision, type: u1}
      - {id: height, type: u2}
      - {id: width, type: u2, valid: {min: 1}}
      - {id: component_count, type: u1}
      - {id: components, type: component, repeat: expr, repeat-expr: component_count}
  component:
    -hexv-summary: '{horizontal_sampling}×{vertical_sampling}'
    seq:
      - {id: id, type: u1}
      - {id: horizontal_sampling, type: b4, valid: {min: 1, max: 4}}
      - {id: vertical_sampling, type: b4, valid: {min: 1, max: 4}}
      - {id: quantization_table, type: u1, valid: {max: 3}}
  quantization_tables:
    seq:
      - {id: tables, type: quantization_table, repeat: eos}
  quantization_table:
    -hexv-summary: 'table {id}'
    seq:
      - {id: precision, type: b4, valid: {max: 1}}
      - {id: id, type: b4}
      - {id: values, size: 64 << precision, doc: In zigzag order.}
  huffman_tables:
    seq:
      - {id: tables, type: huffman_table, repeat: eos}
  huffman_table:
    -hexv-summary: '{class} {id}'
    seq:
      - {id: class, type: b4, enum: table_class}
      - {id: id, type: b4}
      - {id: counts, size: 16, doc: 'How many codes have 1 bit, 2 bits and so on.'}
      - id: symbols
        size: >-
          counts[0] + counts[1] + counts[2] + counts[3] + counts[4] + counts[5] + counts[6] + counts[7] + counts[8]
          + counts[9] + counts[10] + counts[11] + counts[12] + counts[13] + counts[14] + counts[15]
  restart_interval:
    seq:
      - {id: interval, type: u2}
  scan:
    -hexv-summary: '{component_count} component(s)'
    seq:
      - {id: component_count, type: u1}
      - {id: components, type: scan_component, repeat: expr, repeat-expr: component_count}
      - {id: first_coefficient, type: u1}
      - {id: last_coefficient, type: u1}
      - {id: high_bit, type: b4}
      - {id: low_bit, type: b4}
  scan_component:
    -hexv-summary: 'component {id}'
    seq:
      - {id: id, type: u1}
      - {id: dc_table, type: b4}
      - {id: ac_table, type: b4}
  comment:
    -hexv-summary: '{text}'
    seq:
      - {id: text, type: str, size-eos: true, encoding: UTF-8}
enums:
  marker: {0xc0: baseline_frame, 0xc1: extended_frame, 0xc2: progressive_frame, 0xc3: lossless_frame,
    0xc4: huffman_tables, 0xc9: arithmetic_frame, 0xca: arithmetic_progressive_frame,
    0xcb: arithmetic_lossless_frame, 0xcc: arithmetic_conditioning, 0xd8: start_of_image, 0xd9: end_of_image,
    0xda: scan, 0xdb: quantization_tables, 0xdc: line_count, 0xdd: restart_interval, 0xe0: app0, 0xe1: app1,
    0xe2: app2, 0xe3: app3, 0xe4: app4, 0xe5: app5, 0xe6: app6, 0xe7: app7, 0xe8: app8, 0xe9: app9, 0xea: app10,
    0xeb: app11, 0xec: app12, 0xed: app13, 0xee: app14, 0xef: app15, 0xfe: comment}
  unit: {0: aspect_ratio, 1: per_inch, 2: per_centimeter}
  table_class: {0: dc, 1: ac}
