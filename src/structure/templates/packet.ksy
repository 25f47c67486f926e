meta:
  id: packet
  title: A captured packet, as in pcap and pcapng
  endian: be
doc: >-
  A capture may keep only the start of a packet. So a header is read only if all of it is there, and a sum is
  checked only if all that it covers is.
doc-ref: RFC 768, 791, 792, 826, 4443, 8200 and 9293; IEEE 802.1Q
-hexv-summary: '{ipv4}{ipv6}{arp}{is_known ? "" : _io.size.to_s + " bytes"}'
params:
  - {id: link_type, type: u2, enum: link_type}
seq:
  - {id: ethernet, type: ethernet, if: 'link_type == link_type::ethernet and _io.size >= 14'}
  - {id: linux, type: linux_cooked, if: 'link_type == link_type::linux_cooked and _io.size >= 16'}
  - {id: linux2, type: linux_cooked_2, if: 'link_type == link_type::linux_cooked_2 and _io.size >= 20'}
  - {id: family, size: 4, if: '(link_type == link_type::loopback or link_type == link_type::openbsd_loopback) and _io.size >= 4'}
  - id: vlans
    type: vlan
    if: _io.pos == 14 and _io.size >= 18 and (_io.u2be(12) == 0x8100 or _io.u2be(12) == 0x88a8)
    repeat: until
    repeat-until: '_.type != ether_type::vlan or _io.size - _io.pos < 4'
  - id: ipv4
    type: ipv4
    if: 'network == 0x0800 and _io.u1(_io.pos) >= 0x45 and _io.size - _io.pos >= (_io.u1(_io.pos) & 15) * 4'
  - {id: ipv6, type: ipv6, if: network == 0x86dd and _io.size - _io.pos >= 40}
  - {id: arp, type: arp, if: network == 0x0806 and _io.size - _io.pos >= 28 and _io.u4be(_io.pos + 2) == 0x08000604}
  - {id: rest, size-eos: true, if: not _io.eof, doc: 'Padding, or a protocol that this template does not read.'}
instances:
  network:
    doc: The EtherType of what follows the link's header. It is first read when that header ends.
    value: >-
      _io.pos >= 14 ? _io.u2be(link_type == link_type::linux_cooked_2 ? 0 : _io.pos - 2)
      : _io.pos == 4 or link_type == link_type::raw or link_type == link_type::ipv4 or link_type == link_type::ipv6
      ? (_io.u1(_io.pos) >> 4 == 4 ? 0x0800 : _io.u1(_io.pos) >> 4 == 6 ? 0x86dd : 0) : 0
    -hexv-hidden: true
  is_known: {value: ipv4._sizeof + ipv6._sizeof + arp._sizeof != 0, -hexv-hidden: true}
types:
  ethernet:
    -hexv-summary: '{type}'
    seq:
      - {id: destination, size: 6, -hexv-format: mac}
      - {id: source, size: 6, -hexv-format: mac}
      - {id: type, type: u2, enum: ether_type}
  vlan:
    -hexv-summary: '{id}'
    seq:
      - {id: priority, type: b3}
      - {id: may_drop, type: b1}
      - {id: id, type: b12}
      - {id: type, type: u2, enum: ether_type}
  linux_cooked:
    seq:
      - {id: direction, type: u2, enum: direction}
      - {id: hardware, type: u2}
      - {id: address_length, type: u2}
      - {id: address, size: 8}
      - {id: type, type: u2, enum: ether_type}
  linux_cooked_2:
    seq:
      - {id: type, type: u2, enum: ether_type}
      - {id: reserved, type: u2}
      - {id: interface, type: u4}
      - {id: hardware, type: u2}
      - {id: direction, type: u1, enum: direction}
      - {id: address_length, type: u1}
      - {id: address, size: 8}
  arp:
    -hexv-summary: 'arp {operation}, {sender_ip} > {target_ip}'
    seq:
      - {id: hardware, type: u2}
      - {id: protocol, type: u2, enum: ether_type}
      - {id: hardware_length, type: u1}
      - {id: protocol_length, type: u1}
      - {id: operation, type: u2, enum: arp_operation}
      - {id: sender_mac, size: 6, -hexv-format: mac}
      - {id: sender_ip, size: 4, -hexv-format: ipv4}
      - {id: target_mac, size: 6, -hexv-format: mac}
      - {id: target_ip, size: 4, -hexv-format: ipv4}
  ipv4:
    -hexv-summary: '{source} > {destination} {protocol} {body}'
    seq:
      - {id: version, type: b4, valid: 4}
      - {id: header_words, type: b4}
      - {id: service, type: b6}
      - {id: congestion, type: b2}
      - {id: length, type: u2, doc: 0 if the network card was left to split the packet.}
      - {id: id, type: u2}
      - {id: flags, type: b3, -hexv-flags: ip_flags}
      - {id: fragment_offset, type: b13, doc: In units of 8 bytes.}
      - {id: time_to_live, type: u1}
      - {id: protocol, type: u1, enum: protocol}
      - id: checksum
        type: u2
        -hexv-format: hex
        -hexv-check: {algo: internet, over: [{from: _offset, size: header_words * 4}], if: checksum != 0}
        -hexv-unchecked: {if: checksum == 0, because: &offloaded the sender left it to its network card}
        doc: 0 if it was left for the network card to fill in.
      - {id: source, size: 4, -hexv-format: ipv4}
      - {id: destination, size: 4, -hexv-format: ipv4}
      - {id: options, size: header_words * 4 - 20, if: header_words > 5, -hexv-fixed: the header's length counts whole words}
      - id: body
        size: 'is_captured ? length - header_words * 4 : _io.size - _io.pos'
        type:
          switch-on: 'fragment_offset == 0 ? protocol : protocol::fragment'
          cases: &transports
            protocol::tcp: tcp
            protocol::udp: udp
            protocol::icmp: icmp
            protocol::icmp_v6: icmp
    instances:
      is_captured: {value: length >= header_words * 4 and length <= _io.size - _offset, -hexv-hidden: true}
      is_whole: {value: is_captured and flags & 1 == 0, -hexv-hidden: true}
      is_ipv6: {value: false, -hexv-hidden: true}
      address_sum: {value: _io.u4be(_offset + 12) + _io.u4be(_offset + 16), -hexv-hidden: true}
  ipv6:
    -hexv-summary: '{source} > {destination} {protocol} {body}'
    seq:
      - {id: version, type: b4, valid: 6}
      - {id: traffic_class, type: b8}
      - {id: flow, type: b20}
      - {id: length, type: u2}
      - {id: protocol, type: u1, enum: protocol}
      - {id: hop_limit, type: u1}
      - {id: source, size: 16, -hexv-format: ipv6}
      - {id: destination, size: 16, -hexv-format: ipv6}
      - id: extensions
        type: ipv6_options
        if: has_options
        repeat: until
        repeat-until: '_.protocol != protocol::destination_options or _io.eof'
      - id: body
        size: 'is_whole ? length - (has_options ? extensions._sizeof : 0) : _io.size - _io.pos'
        type:
          switch-on: 'has_options ? extensions.last.protocol : protocol'
          cases: *transports
    instances:
      is_whole: {value: length != 0 and length <= _io.size - _offset - 40, -hexv-hidden: true}
      has_options:
        value: is_whole and (protocol == protocol::hop_by_hop or protocol == protocol::destination_options)
        -hexv-hidden: true
      is_ipv6: {value: true, -hexv-hidden: true}
      address_sum:
        value: >-
          _io.u4be(_offset + 8) + _io.u4be(_offset + 12) + _io.u4be(_offset + 16) + _io.u4be(_offset + 20)
          + _io.u4be(_offset + 24) + _io.u4be(_offset + 28) + _io.u4be(_offset + 32) + _io.u4be(_offset + 36)
        -hexv-hidden: true
  ipv6_options:
    seq:
      - {id: protocol, type: u1, enum: protocol}
      - {id: length, type: u1, doc: 'In units of 8 bytes, after the first 8.'}
      - {id: options, size: length * 8 + 6}
  tcp:
    -hexv-summary: '{source_port} {has_header ? ">" : ""} {destination_port} {flags}'
    seq:
      - {id: source_port, type: u2, if: has_header}
      - {id: destination_port, type: u2, if: has_header}
      - {id: sequence, type: u4, if: has_header}
      - {id: acknowledgment, type: u4, if: has_header}
      - {id: header_words, type: b4, valid: {min: 5}, if: has_header}
      - {id: flags, type: b12, -hexv-flags: tcp_flags, if: has_header}
      - {id: window, type: u2, if: has_header}
      - id: checksum
        type: u2
        if: has_header
        -hexv-format: hex
        doc: A sender that leaves this to its network card stores only the sum of the pseudo-header.
        -hexv-check:
          algo: internet
          over: [_parent.source, _parent.destination, {u2be: 6}, {u2be: _io.size}, {from: 0, to: _io.size}]
          if: _parent.is_whole and (_parent.address_sum + 6 + _io.size - checksum) % 0xffff != 0
        -hexv-unchecked:
          - {if: not _parent.is_whole, because: &partial the packet is cut or in fragments}
          - {if: (_parent.address_sum + 6 + _io.size - checksum) % 0xffff == 0, because: *offloaded}
      - {id: urgent_pointer, type: u2, if: has_header}
      - id: options
        size: header_words * 4 - 20
        if: has_header and header_words > 5 and (_parent.is_whole or header_words * 4 <= _io.size)
        -hexv-fixed: the header's length counts whole words
      - {id: payload, size-eos: true}
    instances:
      has_header: {value: _io.size >= 20 or _parent.is_whole, -hexv-hidden: true}
  udp:
    -hexv-summary: '{source_port} {has_header ? ">" : ""} {destination_port}'
    seq:
      - {id: source_port, type: u2, if: has_header}
      - {id: destination_port, type: u2, if: has_header}
      - {id: length, type: u2, if: has_header}
      - id: checksum
        type: u2
        if: has_header
        -hexv-format: hex
        doc: 0 if there is none. A sender that leaves it to its network card stores the sum of the pseudo-header.
        -hexv-check:
          algo: internet
          over: [_parent.source, _parent.destination, {u2be: 17}, {u2be: length}, {from: 0, size: length}]
          value: '_ == 0 ? 0xffff : _'
          if: _parent.is_whole and checksum != 0 and (_parent.address_sum + 17 + length - checksum) % 0xffff != 0
        -hexv-unchecked:
          - {if: checksum != 0 and not _parent.is_whole, because: *partial}
          - {if: checksum != 0 and (_parent.address_sum + 17 + length - checksum) % 0xffff == 0, because: *offloaded}
      - {id: payload, size: '_parent.is_whole ? length - 8 : _io.size - _io.pos'}
    instances:
      has_header: {value: _io.size >= 8 or _parent.is_whole, -hexv-hidden: true}
  icmp:
    -hexv-summary: '{type}{type_v6}'
    seq:
      - {id: type, type: u1, enum: icmp_type, if: _io.size >= 4 and not _parent.is_ipv6}
      - {id: type_v6, type: u1, enum: icmp_v6_type, if: _io.size >= 4 and _parent.is_ipv6}
      - {id: code, type: u1, if: _io.size >= 4}
      - id: checksum
        type: u2
        if: _io.size >= 4
        -hexv-format: hex
        -hexv-check:
          - algo: internet
            over: [_parent.source, _parent.destination, {u2be: 58}, {u2be: _io.size}, {from: 0, to: _io.size}]
            if: _parent.is_whole and _parent.is_ipv6
          - {algo: internet, over: [{from: 0, to: _io.size}], if: _parent.is_whole}
        -hexv-unchecked: {if: not _parent.is_whole, because: *partial}
      - {id: payload, size-eos: true}
enums:
  link_type: {0: loopback, 1: ethernet, 9: ppp, 101: raw, 105: wifi, 108: openbsd_loopback, 113: linux_cooked,
    127: wifi_radiotap, 187: bluetooth_h4, 189: usb_linux, 195: ieee_802_15_4, 220: usb_linux_mmapped,
    227: socketcan, 228: ipv4, 229: ipv6, 239: nflog, 249: usbpcap, 253: netlink, 276: linux_cooked_2,
    0xffff: unknown}
  ether_type: {0x0800: ipv4, 0x0806: arp, 0x8100: vlan, 0x86dd: ipv6, 0x8847: mpls, 0x8863: pppoe_discovery,
    0x8864: pppoe, 0x888e: eapol, 0x88a8: outer_vlan, 0x88cc: lldp, 0x88f7: ptp}
  direction: {0: to_host, 1: broadcast, 2: multicast, 3: to_other, 4: outgoing}
  arp_operation: {1: request, 2: reply}
  ip_flags: {1: more_fragments, 2: do_not_fragment}
  protocol: {0: hop_by_hop, 1: icmp, 2: igmp, 4: ipv4, 6: tcp, 17: udp, 41: ipv6, 43: routing, 44: fragment, 47: gre,
    50: esp, 51: ah, 58: icmp_v6, 59: none, 60: destination_options, 89: ospf, 103: pim, 112: vrrp, 132: sctp}
  tcp_flags: {1: fin, 2: syn, 4: rst, 8: psh, 0x10: ack, 0x20: urg, 0x40: ece, 0x80: cwr}
  icmp_type: {0: echo_reply, 3: unreachable, 5: redirect, 8: echo_request, 11: time_exceeded, 12: bad_parameter}
  icmp_v6_type: {1: unreachable, 2: too_big, 3: time_exceeded, 4: bad_parameter, 128: echo_request, 129: echo_reply,
    133: router_solicitation, 134: router_advertisement, 135: neighbor_solicitation, 136: neighbor_advertisement,
    143: listener_report}
