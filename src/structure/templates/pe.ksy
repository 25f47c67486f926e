meta:
  id: pe
  title: PE executable or library, for Windows or UEFI
  file-extension: [exe, dll, sys, efi]
  endian: le
  -hexv-detect:
    - {magic: 4d 5a, if: '_io.u4le(_io.u4le(60)) == 0x4550'}
doc: An RVA is an address in memory, counted from the image's base.
doc-ref: Microsoft, PE Format
-hexv-fixed: code and tables hold the addresses of what follows
seq:
  - {id: dos_header, type: dos_header}
  - {id: dos_stub, size: dos_header.pe_offset - 64}
  - {id: signature, contents: [PE, 0, 0]}
  - {id: header, type: header}
  - {id: optional_header, size: header.optional_header_size, type: optional_header}
  - {id: sections, type: section, repeat: expr, repeat-expr: header.section_count}
instances:
  is_64: {value: 'optional_header.format == format::pe32_plus', -hexv-hidden: true}
  exports:
    pos: optional_header.directories[0].place.offset
    type: exports
    if: optional_header.directory_count > 0 and optional_header.directories[0].place.is_stored
  imports:
    pos: optional_header.directories[1].place.offset
    type: import
    repeat: until
    repeat-until: _.name.rva == 0
    if: optional_header.directory_count > 1 and optional_header.directories[1].place.is_stored
  resources:
    pos: optional_header.directories[2].place.offset
    type: resource_table(true)
    if: optional_header.directory_count > 2 and optional_header.directories[2].place.is_stored
  certificates:
    pos: optional_header.directories[4].rva
    size: optional_header.directories[4].size
    if: optional_header.directory_count > 4 and optional_header.directories[4].size != 0
  symbols:
    pos: header.symbols_offset
    size: header.symbol_count * 18
    type: symbols
    if: header.symbols_offset != 0 and header.symbol_count != 0
  strings_offset: {value: header.symbols_offset + header.symbol_count * 18, -hexv-hidden: true}
types:
  dos_header:
    seq:
      - {id: magic, contents: MZ}
      - {id: dos_fields, size: 58}
      - {id: pe_offset, type: u4}
  header:
    -hexv-summary: '{machine}, {section_count} section(s)'
    seq:
      - {id: machine, type: u2, enum: machine}
      - {id: section_count, type: u2}
      - {id: time, type: u4, -hexv-format: unix-time}
      - {id: symbols_offset, type: u4}
      - {id: symbol_count, type: u4}
      - {id: optional_header_size, type: u2}
      - {id: flags, type: u2, -hexv-flags: file_flags}
  optional_header:
    -hexv-summary: '{format}, {subsystem}'
    seq:
      - {id: format, type: u2, enum: format, valid: {in-enum: true}}
      - {id: linker_major, type: u1}
      - {id: linker_minor, type: u1}
      - {id: code_size, type: u4}
      - {id: data_size, type: u4}
      - {id: bss_size, type: u4}
      - {id: entry, type: u4, -hexv-format: hex, doc: The RVA where execution starts.}
      - {id: code_rva, type: u4, -hexv-format: hex}
      - {id: data_rva, type: u4, -hexv-format: hex, if: 'format != format::pe32_plus'}
      - id: image_base
        type: &word {switch-on: 'format == format::pe32_plus', cases: {true: u8, false: u4}}
        -hexv-format: hex
      - {id: section_alignment, type: u4}
      - {id: file_alignment, type: u4}
      - {id: system_major, type: u2}
      - {id: system_minor, type: u2}
      - {id: image_major, type: u2}
      - {id: image_minor, type: u2}
      - {id: subsystem_major, type: u2}
      - {id: subsystem_minor, type: u2}
      - {id: win32_version, type: u4}
      - {id: image_size, type: u4}
      - {id: headers_size, type: u4}
      - id: checksum
        type: u4
        -hexv-format: hex
        doc: 0 if there is none.
        -hexv-check:
          algo: sum16le
          over: [{io: _root._io, from: 0, to: _root._io.size}]
          value: (_ - 1) % 0xffff + 1 + _root._io.size
          if: checksum != 0
      - {id: subsystem, type: u2, enum: subsystem}
      - {id: flags, type: u2, -hexv-flags: image_flags}
      - {id: stack_reserve, type: *word}
      - {id: stack_commit, type: *word}
      - {id: heap_reserve, type: *word}
      - {id: heap_commit, type: *word}
      - {id: loader_flags, type: u4}
      - {id: directory_count, type: u4}
      - {id: directories, type: directory(_index), repeat: expr, repeat-expr: directory_count}
  directory:
    -hexv-summary: '{kind}, {size} byte(s)'
    params:
      - {id: index, type: u4}
    seq:
      - &rva {id: rva, type: u4, -hexv-format: hex}
      - {id: size, type: u4}
    instances:
      kind: {value: index, enum: directory}
      place: &place {pos: 0, type: place(rva), -hexv-hidden: true}
  section:
    -hexv-summary: '{name} at {rva:hex}, {memory_size} byte(s)'
    seq:
      - {id: short_name, type: strz, size: 8, encoding: ISO-8859-1}
      - {id: memory_size, type: u4}
      - *rva
      - {id: file_size, type: u4}
      - {id: offset, type: u4}
      - {id: relocations_offset, type: u4}
      - {id: lines_offset, type: u4}
      - {id: relocation_count, type: u2}
      - {id: line_count, type: u2}
      - {id: flags, type: u4, -hexv-flags: section_flags}
    instances:
      has_long_name: {value: _io.u1(_offset) == 0x2f and _root.header.symbols_offset != 0, -hexv-hidden: true}
      long_name:
        pos: _root.strings_offset + short_name.substring(1, short_name.length).to_i
        type: strz
        encoding: UTF-8
        if: has_long_name
      name: {value: 'has_long_name ? long_name : short_name'}
      body: {pos: offset, size: file_size, if: file_size != 0}
  place:
    doc: Where an RVA lies in the file. It reads the table of sections as far as the one that holds it.
    params:
      - {id: rva, type: u4}
    instances:
      spans:
        io: _root._io
        pos: _root.dos_header.pe_offset + 24 + _root.header.optional_header_size
        type: span
        repeat: until
        repeat-until: (rva >= _.rva and rva < _.rva + _.size) or _index + 1 >= _root.header.section_count
      is_stored: {value: rva != 0 and rva >= spans.last.rva and rva < spans.last.rva + spans.last.size}
      offset: {value: rva - spans.last.rva + spans.last.offset}
  span:
    seq:
      - {id: before, size: 12}
      - {id: rva, type: u4}
      - {id: size, type: u4}
      - {id: offset, type: u4}
      - {id: after, size: 16}
  name:
    -hexv-summary: '{text}'
    seq: [*rva]
    instances:
      place: *place
      text: {io: _root._io, pos: place.offset, type: strz, encoding: ISO-8859-1, if: place.is_stored}
  exports:
    doc: 'The symbol names[i] lies at addresses[indexes[i]]. An address inside the directory names a forwarder.'
    -hexv-summary: '{name.text}, {name_count} name(s)'
    seq:
      - {id: flags, type: u4}
      - {id: time, type: u4, -hexv-format: unix-time}
      - {id: major_version, type: u2}
      - {id: minor_version, type: u2}
      - {id: name, type: name}
      - {id: first_ordinal, type: u4}
      - {id: address_count, type: u4}
      - {id: name_count, type: u4}
      - {id: addresses_rva, type: u4, -hexv-format: hex}
      - {id: names_rva, type: u4, -hexv-format: hex}
      - {id: indexes_rva, type: u4, -hexv-format: hex}
    instances:
      addresses_place: {pos: 0, type: place(addresses_rva), -hexv-hidden: true}
      names_place: {pos: 0, type: place(names_rva), -hexv-hidden: true}
      indexes_place: {pos: 0, type: place(indexes_rva), -hexv-hidden: true}
      addresses:
        {pos: addresses_place.offset, type: u4, repeat: expr, repeat-expr: address_count, if: address_count != 0, -hexv-format: hex}
      names: {pos: names_place.offset, type: name, repeat: expr, repeat-expr: name_count, if: name_count != 0}
      indexes: {pos: indexes_place.offset, type: u2, repeat: expr, repeat-expr: name_count, if: name_count != 0}
  import:
    -hexv-summary: '{name.text}'
    seq:
      - {id: lookups_rva, type: u4, -hexv-format: hex}
      - {id: time, type: u4}
      - {id: forwarder_chain, type: u4}
      - {id: name, type: name}
      - {id: addresses_rva, type: u4, -hexv-format: hex}
    instances:
      place: {pos: 0, type: 'place(lookups_rva != 0 ? lookups_rva : addresses_rva)', -hexv-hidden: true}
      functions: {pos: place.offset, type: function, repeat: until, repeat-until: _.lookup == 0, if: place.is_stored}
  function:
    -hexv-summary: '{name}{ordinal}'
    seq:
      - {id: lookup, type: {switch-on: _root.is_64, cases: {true: u8, false: u4}}, -hexv-format: hex}
    instances:
      is_ordinal: {value: 'lookup >> (_root.is_64 ? 63 : 31) == 1', -hexv-hidden: true}
      ordinal: {value: lookup & 0xffff, if: is_ordinal}
      place: {pos: 0, type: place(lookup & 0x7fffffff), -hexv-hidden: true}
      name: {pos: place.offset + 2, type: strz, encoding: ISO-8859-1, if: not is_ordinal and place.is_stored}
  resource_table:
    doc: The three levels are type, name and language.
    params:
      - {id: is_top, type: bool}
    seq:
      - {id: flags, type: u4}
      - {id: time, type: u4, -hexv-format: unix-time}
      - {id: major_version, type: u2}
      - {id: minor_version, type: u2}
      - {id: named_count, type: u2}
      - {id: numbered_count, type: u2}
      - {id: entries, type: resource_entry, repeat: expr, repeat-expr: named_count + numbered_count}
  resource_entry:
    -hexv-summary: '{id >= 0x80000000 ? name.text : _parent.is_top ? kind : id}'
    seq:
      - {id: id, type: u4, doc: 'With the top bit set, the offset of a name.'}
      - {id: offset, type: u4, -hexv-format: hex, doc: 'With the top bit set, that of another table.'}
    instances:
      base: {value: '_root.optional_header.directories[2].place.offset', -hexv-hidden: true}
      kind: {value: id, enum: resource_kind, if: _parent.is_top and id < 0x80000000}
      name: {pos: base + id - 0x80000000, type: resource_name, if: id >= 0x80000000}
      table: {pos: base + offset - 0x80000000, type: resource_table(false), if: offset >= 0x80000000}
      resource: {pos: base + offset, type: resource, if: offset < 0x80000000}
  resource_name:
    -hexv-summary: '{text}'
    seq:
      - {id: length, type: u2}
      - {id: text, type: str, size: length * 2, encoding: UTF-16LE}
  resource:
    -hexv-summary: '{size} byte(s)'
    seq:
      - *rva
      - {id: size, type: u4}
      - {id: code_page, type: u4}
      - {id: reserved, type: u4}
    instances:
      place: *place
      data: {pos: place.offset, size: size, if: place.is_stored}
  symbols:
    seq:
      - {id: symbols, type: symbol, repeat: eos}
  symbol:
    -hexv-summary: '{name}'
    seq:
      - {id: short_name, type: strz, size: 8, encoding: UTF-8, if: not has_long_name}
      - {id: zeros, size: 4, if: has_long_name}
      - {id: name_offset, type: u4, if: has_long_name}
      - {id: value, type: u4, -hexv-format: hex, doc: The offset in its section.}
      - {id: section, type: s2, doc: 'From 1. 0 is undefined, -1 absolute and -2 for a debugger.'}
      - {id: type, type: u2, doc: 32 is a function.}
      - {id: storage, type: u1, enum: storage}
      - {id: extra_count, type: u1}
      - {id: extra, size: extra_count * 18, if: extra_count != 0}
    instances:
      has_long_name: {value: _io.u4le(_offset) == 0, -hexv-hidden: true}
      long_name: {io: _root._io, pos: _root.strings_offset + name_offset, type: strz, encoding: UTF-8, if: has_long_name}
      name: {value: 'has_long_name ? long_name : short_name'}
enums:
  machine: {0: unknown, 0x14c: x86, 0x166: mips, 0x1c0: arm, 0x1c2: thumb, 0x1c4: arm_thumb2, 0x1f0: powerpc,
    0x200: ia64, 0xebc: efi_byte_code, 0x5032: riscv32, 0x5064: riscv64, 0x6264: loongarch64, 0x8664: x86_64,
    0xa641: arm64ec, 0xaa64: aarch64}
  format: {0x10b: pe32, 0x20b: pe32_plus}
  file_flags: {1: no_relocations, 2: executable, 4: no_lines, 8: no_local_symbols, 0x20: large_addresses,
    0x100: machine_32_bit, 0x200: no_debug, 0x400: swap_if_removable, 0x800: swap_if_network, 0x1000: system,
    0x2000: dll, 0x4000: one_processor}
  image_flags: {0x20: high_entropy, 0x40: dynamic_base, 0x80: force_integrity, 0x100: no_execute, 0x200: no_isolation,
    0x400: no_seh, 0x800: no_bind, 0x1000: app_container, 0x2000: wdm_driver, 0x4000: control_flow_guard,
    0x8000: terminal_server}
  subsystem: {0: unknown, 1: native, 2: gui, 3: console, 5: os2, 7: posix, 9: windows_ce, 10: efi_application,
    11: efi_boot_driver, 12: efi_runtime_driver, 13: efi_rom, 14: xbox, 16: boot_application}
  directory: {0: exports, 1: imports, 2: resources, 3: exceptions, 4: certificates, 5: relocations, 6: debug,
    7: architecture, 8: global_pointer, 9: tls, 10: load_config, 11: bound_imports, 12: import_addresses,
    13: delayed_imports, 14: clr, 15: reserved}
  section_flags: {0x20: code, 0x40: data, 0x80: bss, 0x200: info, 0x800: remove, 0x1000: comdat,
    0x2000000: discardable, 0x4000000: not_cached, 0x8000000: not_paged, 0x10000000: shared, 0x20000000: execute,
    0x40000000: read, 0x80000000: write}
  resource_kind: {1: cursor, 2: bitmap, 3: icon, 4: menu, 5: dialog, 6: strings, 7: font_directory, 8: font,
    9: accelerators, 10: data, 11: messages, 12: cursor_group, 14: icon_group, 16: version, 23: html, 24: manifest}
  storage: {0: none, 2: external, 3: static, 6: label, 101: function, 103: file, 104: section, 105: weak_external}
