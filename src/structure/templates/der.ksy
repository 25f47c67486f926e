meta:
  id: der
  title: ASN.1 in DER or BER, such as a certificate or a key
  file-extension: [der, cer, crl, p7b, p12]
  endian: be
  -hexv-detect:
    # There is no magic number, so the outer length must be the file's, or the start that of a certificate.
    - {magic: '30 [03-7f] [02 06]', if: _io.u1(1) + 2 == _io.size}
    - {magic: '30 [05-7f] 30 ?? [02 06]', if: _io.u1(1) + 2 == _io.size}
    - {magic: '30 81 [80-ff] [02 06 30 31 a0]', if: _io.u1(2) + 3 == _io.size}
    - {magic: '30 82 ?? ?? [02 06 30 31 a0]', if: _io.u2be(2) + 4 == _io.size}
    - {magic: '30 83 ?? ?? ?? [02 06 30 31 a0]', if: (_io.u4be(1) & 0xffffff) + 5 == _io.size}
    - {magic: '30 84 ?? ?? ?? ?? [02 06 30 31 a0]', if: _io.u4be(2) + 6 == _io.size}
    - magic: 30 82 ?? ?? 30 82 ?? ?? [a0 02]
    - magic: 30 80 06 [09 0b] 2a 86 48
doc-ref: ITU-T X.690
seq:
  - &items {id: items, type: item, repeat: eos}
types:
  item:
    -hexv-summary: >-
      {class == class::universal ? tag : class}{class == class::universal ? "" : " "}{number}, {integer}{oid}{text}{wide_text}{is_shown or length <= 0 ? "" : length.to_s + (length == 1 ? " byte" : " bytes")}
    seq:
      - {id: class, type: b2, enum: class}
      - {id: is_constructed, type: b1}
      - {id: tag, type: b5, enum: tag, if: 'class == class::universal'}
      - {id: number, type: b5, if: 'class != class::universal', doc: 31 means that the number follows.}
      - {id: long_number, type: u1, repeat: until, repeat-until: _ < 0x80, if: first & 31 == 31}
      - {id: length, -hexv-number: der, doc: -1 if two zeros mark the end.}
      - {id: items, type: item, repeat: until, repeat-until: _.first == 0, if: length < 0}
      - {id: body, size: length, type: items, if: length >= 0 and is_constructed}
      - {id: integer, type: {switch-on: length, cases: {1: s1, 2: s2, 4: s4, 8: s8}}, if: is_small_integer}
      - {id: oid, size: length, -hexv-format: oid, if: first == 6}
      - {id: text, type: str, size: length, encoding: UTF-8, if: is_text}
      - {id: wide_text, type: str, size: length, encoding: UTF-16BE, if: first == 30}
      - {id: unused_bits, type: u1, valid: {max: 7}, if: first == 3}
      - {id: bits, size: length - 1, if: first == 3}
      - id: bytes
        size: length
        if: length > 0 and not (is_constructed or is_small_integer or is_text or first == 3 or first == 6 or first == 30)
    instances:
      first: {value: _io.u1(_offset), -hexv-hidden: true}
      is_small_integer:
        value: (first == 2 or first == 10) and (length == 1 or length == 2 or length == 4 or length == 8)
        -hexv-hidden: true
      is_text: {value: first == 12 or first == 18 or first == 19 or (first >= 22 and first <= 27), -hexv-hidden: true}
      is_shown: {value: is_small_integer or is_text or first == 6 or first == 30, -hexv-hidden: true}
  items:
    seq: [*items]
enums:
  class: {0: universal, 1: application, 2: context, 3: private}
  tag: {0: end, 1: boolean, 2: integer, 3: bit_string, 4: octet_string, 5: null_value, 6: object_identifier,
    7: object_descriptor, 8: external, 9: real, 10: enumerated, 12: utf8_string, 13: relative_oid, 16: sequence,
    17: set, 18: numeric_string, 19: printable_string, 20: teletex_string, 21: videotex_string, 22: ia5_string,
    23: utc_time, 24: generalized_time, 25: graphic_string, 26: visible_string, 27: general_string,
    28: universal_string, 30: bmp_string}
