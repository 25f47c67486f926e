meta:
  id: pcap
  title: pcap packet capture
  file-extension: [pcap, cap]
  imports: [packet]
  endian:
    switch-on: _io.u1(0) == 0xa1
    cases: {true: be, false: le}
  -hexv-detect:
    - magic: d4 c3 b2 a1
    - magic: a1 b2 c3 d4
    - magic: 4d 3c b2 a1
    - magic: a1 b2 3c 4d
doc-ref: IETF draft-ietf-opsawg-pcap
seq:
  - {id: header, type: header}
  - {id: packets, type: record, repeat: eos}
types:
  header:
    -hexv-summary: '{link_type}, {resolution}'
    seq:
      - {id: resolution, type: u4, enum: resolution, valid: {in-enum: true}, doc: The magic number.}
      - {id: major_version, type: u2}
      - {id: minor_version, type: u2}
      - {id: time_zone, type: s4}
      - {id: accuracy, type: u4}
      - {id: snap_length, type: u4, doc: The most that was kept of any packet.}
      - {id: link_flags_be, type: u2, if: _io.u1(0) == 0xa1}
      - {id: link_type, type: u2, enum: 'packet::link_type'}
      - {id: link_flags, type: u2, if: _io.u1(0) != 0xa1, doc: Whether frames end in a check sequence.}
  record:
    -hexv-summary: '{data}'
    seq:
      - {id: seconds, type: u4, -hexv-format: unix-time}
      - {id: fraction, type: u4, doc: 'Microseconds or nanoseconds, as the header says.'}
      - {id: captured_length, type: u4}
      - {id: original_length, type: u4, -hexv-length: data}
      - {id: data, size: captured_length, type: packet(_root.header.link_type)}
enums:
  resolution: {0xa1b2c3d4: microseconds, 0xa1b23c4d: nanoseconds}
