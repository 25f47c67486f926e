meta:
  id: pcapng
  title: pcapng packet capture
  file-extension: pcapng
  imports: [packet]
  endian: &endian
    switch-on: _io.u1(_io.pos + 8) == 0x1a
    cases: {true: be, false: le}
  -hexv-detect:
    - magic: 0a 0d 0d 0a ?? ?? ?? ?? 4d 3c 2b 1a
    - magic: 0a 0d 0d 0a ?? ?? ?? ?? 1a 2b 3c 4d
doc-ref: IETF draft-ietf-opsawg-pcapng
seq:
  - &header {id: header, type: block}
  - &interfaces
    id: interfaces
    type: block
    if: _io.u4le(_io.pos) == 1 or _io.u4be(_io.pos) == 1
    repeat: until
    repeat-until: _io.u4le(_io.pos) != 1 and _io.u4be(_io.pos) != 1
  - &blocks
    id: blocks
    type: block
    if: not _io.eof and _io.u4le(_io.pos) != 0x0a0d0d0a
    repeat: until
    repeat-until: _io.eof or _io.u4le(_io.pos) == 0x0a0d0d0a
  - {id: more_sections, type: section, repeat: eos, if: not _io.eof}
instances: &section_instances
  interface_count:
    value: '_io.u4le(header._offset + header.length) == 1 or _io.u4be(header._offset + header.length) == 1 ? interfaces.size : 0'
    -hexv-hidden: true
types:
  section:
    doc: Captures that were joined end to end each have their own byte order and interfaces.
    meta: {endian: *endian}
    seq: [*header, *interfaces, *blocks]
    instances: *section_instances
  block:
    -hexv-summary: '{type == block_type::enhanced_packet ? "" : type}, {body}'
    seq:
      - {id: type, type: u4, enum: block_type}
      - {id: length, type: u4, valid: {expr: _ >= 12 and _ % 4 == 0}}
      - id: body
        size: length - 12
        type:
          switch-on: type
          cases:
            block_type::section_header: section_header
            block_type::interface: interface
            block_type::simple_packet: simple_packet
            block_type::name_resolution: name_resolution
            block_type::statistics: statistics
            block_type::enhanced_packet: enhanced_packet
            block_type::secrets: secrets
      - {id: length_again, type: u4, -hexv-equals: length}
  section_header:
    seq:
      - {id: byte_order, type: u4, valid: 0x1a2b3c4d, -hexv-format: hex}
      - {id: major_version, type: u2}
      - {id: minor_version, type: u2}
      - {id: section_length, type: s8, doc: -1 if it is not given.}
      - &options {id: options, type: option, repeat: eos, if: not _io.eof}
  interface:
    -hexv-summary: '{link_type}'
    seq:
      - {id: link_type, type: u2, enum: 'packet::link_type'}
      - {id: reserved, type: u2}
      - {id: snap_length, type: u4}
      - *options
  enhanced_packet:
    -hexv-summary: '{data}'
    seq:
      - {id: interface, type: u4}
      - {id: time_high, type: u4}
      - {id: time_low, type: u4, doc: 'Microseconds since 1970, unless the interface gives another resolution.'}
      - {id: captured_length, type: u4}
      - {id: original_length, type: u4, -hexv-length: data}
      - id: data
        size: captured_length
        type: >-
          packet(interface < _parent._parent.interface_count
          ? _parent._parent.interfaces[interface].body.as<interface>.link_type : packet::link_type::unknown)
      - &padding {id: padding, size: -_io.pos % 4, -hexv-padding: 0}
      - *options
  simple_packet:
    -hexv-summary: '{data}'
    seq:
      - {id: original_length, type: u4}
      - id: data
        size: 'original_length <= _io.size - 4 ? original_length : _io.size - 4'
        type: >-
          packet(_parent._parent.interface_count > 0
          ? _parent._parent.interfaces[0].body.as<interface>.link_type : packet::link_type::unknown)
      - *padding
  name_resolution:
    seq:
      - {id: records, type: name_record, repeat: until, repeat-until: '_.type == name_type::end or _io.eof'}
      - *options
  name_record:
    -hexv-summary: '{type}'
    seq:
      - {id: type, type: u2, enum: name_type}
      - {id: length, type: u2}
      - {id: value, size: length}
      - *padding
  statistics:
    seq:
      - {id: interface, type: u4}
      - {id: time_high, type: u4}
      - {id: time_low, type: u4}
      - *options
  secrets:
    seq:
      - {id: type, type: u4, -hexv-format: fourcc}
      - {id: length, type: u4}
      - {id: data, size: length, -hexv-format: text}
      - *padding
      - *options
  option:
    -hexv-summary: '{code == 0 ? "end" : code == 1 ? "comment" : name}: {text}'
    seq:
      - {id: code, type: u2, doc: '0 ends the list and 1 is a comment. The rest depend on the block.'}
      - {id: length, type: u2}
      - {id: text, type: str, size: length, encoding: UTF-8, if: is_text}
      - {id: value, size: length, if: not is_text}
      - *padding
    instances:
      name: {value: _parent._parent.type.to_i % 0x100 * 0x10000 + code, enum: option, if: code > 1}
      is_text:
        value: >-
          code == 1 or (_parent._parent.type == block_type::section_header and code >= 2 and code <= 4)
          or (_parent._parent.type == block_type::interface and (code == 2 or code == 3 or code == 12 or code == 15))
        -hexv-hidden: true
enums:
  block_type: {1: interface, 2: old_packet, 3: simple_packet, 4: name_resolution, 5: statistics, 6: enhanced_packet,
    9: journal_entry, 10: secrets, 0xbad: custom, 0x40000bad: custom_no_copy, 0x0a0d0d0a: section_header}
  # The low byte of the block's type, and then the option's code.
  option: {0x0a0002: hardware, 0x0a0003: system, 0x0a0004: application, 0x010002: name, 0x010003: description,
    0x010004: ipv4_address, 0x010005: ipv6_address, 0x010006: mac_address, 0x010008: speed, 0x010009: time_resolution,
    0x01000b: filter, 0x01000c: interface_system, 0x01000d: check_length, 0x01000e: time_offset,
    0x01000f: interface_hardware, 0x040002: dns_name, 0x050002: start_time, 0x050003: end_time, 0x050004: received,
    0x050005: dropped, 0x050006: accepted, 0x050007: dropped_by_system, 0x050008: delivered, 0x060002: flags,
    0x060003: hash, 0x060004: drop_count, 0x060005: packet_id, 0x060006: queue, 0x060007: verdict}
  name_type: {0: end, 1: ipv4, 2: ipv6, 3: eui48, 4: eui64}
