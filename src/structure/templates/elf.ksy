meta:
  id: elf
  title: ELF executable, library, object file or core dump
  file-extension: [elf, so, o, ko]
  endian:
    switch-on: _io.u1(5) == 2
    cases: {true: be, false: le}
  -hexv-detect:
    - magic: 7f 45 4c 46
doc-ref: System V ABI, chapters 4 and 5
-hexv-fixed: code and tables hold the addresses of what follows
seq:
  - {id: header, type: header}
instances:
  is_64: {value: _io.u1(4) == 2, -hexv-hidden: true}
  segments:
    pos: header.segments_offset
    size: header.segment_entry_size
    type: segment
    repeat: expr
    repeat-expr: 'header.segment_count == 0xffff ? counts.info : header.segment_count'
    if: header.segments_offset != 0
  sections:
    pos: header.sections_offset
    size: header.section_entry_size
    type: section
    repeat: expr
    repeat-expr: 'header.section_count == 0 ? counts.size : header.section_count'
    if: header.sections_offset != 0
  counts: {pos: header.sections_offset, type: section_counts, if: header.sections_offset != 0, -hexv-hidden: true}
  names_offset:
    value: 'sections[header.names_index == 0xffff ? counts.link : header.names_index].offset'
    if: header.sections_offset != 0 and header.names_index != 0
    -hexv-hidden: true
types:
  header:
    -hexv-summary: '{type} for {machine}'
    seq:
      - {id: magic, contents: [0x7f, ELF]}
      - {id: class, type: u1, enum: class, valid: {in-enum: true}}
      - {id: endian, type: u1, enum: endian, valid: {in-enum: true}}
      - {id: ident_version, type: u1}
      - {id: abi, type: u1, enum: abi}
      - {id: abi_version, type: u1}
      - {id: padding, size: 7}
      - {id: type, type: u2, enum: file_type}
      - {id: machine, type: u2, enum: machine}
      - {id: version, type: u4}
      - id: entry
        type: &word {switch-on: _root.is_64, cases: {true: u8, false: u4}}
        -hexv-format: hex
        doc: The address where execution starts.
      - {id: segments_offset, type: *word}
      - {id: sections_offset, type: *word}
      - {id: flags, type: u4, doc: Their meaning depends on the machine.}
      - {id: header_size, type: u2}
      - {id: segment_entry_size, type: u2}
      - {id: segment_count, type: u2, doc: 'If 0xffff, the count is the info of section 0.'}
      - {id: section_entry_size, type: u2}
      - {id: section_count, type: u2, doc: 'If 0, the count is the size of section 0.'}
      - {id: names_index, type: u2, doc: 'The section that holds the names of sections. If 0xffff, it is the link of section 0.'}
  section_counts:
    doc: Section 0, which holds the counts that are too large for the header.
    seq:
      - {id: unused, size: '_root.is_64 ? 32 : 20'}
      - {id: size, type: *word}
      - {id: link, type: u4}
      - {id: info, type: u4}
  segment:
    -hexv-summary: '{type} at {address}, {flags}'
    seq:
      - {id: type, type: u4, enum: segment_type}
      - {id: flags_64, type: u4, -hexv-flags: segment_flags, if: _root.is_64}
      - {id: offset, type: *word}
      - {id: address, type: *word, -hexv-format: hex}
      - {id: physical_address, type: *word, -hexv-format: hex}
      - {id: file_size, type: *word}
      - {id: memory_size, type: *word}
      - {id: flags_32, type: u4, -hexv-flags: segment_flags, if: not _root.is_64}
      - {id: alignment, type: *word}
    instances:
      flags: {value: '_root.is_64 ? flags_64 : flags_32', -hexv-flags: segment_flags}
      body:
        io: _root._io
        pos: offset
        size: file_size
        if: file_size != 0
        type:
          switch-on: type
          cases:
            segment_type::interp: strings
            segment_type::dynamic: dynamic_table(0)
            segment_type::note: 'notes(alignment == 8 ? 8 : 4)'
  section:
    -hexv-summary: '{name}, {type}, {size} byte(s)'
    seq:
      - {id: name_offset, type: u4}
      - {id: type, type: u4, enum: section_type}
      - {id: flags, type: *word, -hexv-flags: section_flags}
      - {id: address, type: *word, -hexv-format: hex}
      - {id: offset, type: *word}
      - {id: size, type: *word}
      - {id: link, type: u4, doc: 'A related section, such as the strings of a symbol table.'}
      - {id: info, type: u4}
      - {id: alignment, type: *word}
      - {id: entry_size, type: *word}
    instances:
      name:
        io: _root._io
        pos: _root.names_offset + name_offset
        type: strz
        encoding: UTF-8
        if: _root.header.names_index != 0
      body:
        io: _root._io
        pos: offset
        size: size
        if: type != section_type::nobits and type != section_type::unused and size != 0
        type:
          # An unused section has no body, so its type can stand for any that is compressed.
          switch-on: 'flags & 0x800 != 0 ? section_type::unused : type'
          cases:
            section_type::unused: compressed
            section_type::symtab: symbol_table(_root.sections[link].offset)
            section_type::dynsym: symbol_table(_root.sections[link].offset)
            section_type::strtab: strings
            section_type::rel: relocations(false)
            section_type::rela: relocations(true)
            section_type::dynamic: dynamic_table(_root.sections[link].offset)
            section_type::note: 'notes(alignment == 8 ? 8 : 4)'
            section_type::init_array: addresses
            section_type::fini_array: addresses
            section_type::preinit_array: addresses
  compressed:
    -hexv-summary: '{method}, {size} byte(s)'
    seq:
      - {id: method, type: u4, enum: compression}
      - {id: reserved, type: u4, if: _root.is_64}
      - id: size
        type: *word
        -hexv-check: {algo: length, over: [{content: inflated}], if: 'method == compression::zlib'}
      - {id: alignment, type: *word}
      - {id: inflated, size-eos: true, process: zlib, if: 'method == compression::zlib'}
      - {id: data, size-eos: true, if: 'method != compression::zlib'}
  strings:
    seq:
      - {id: strings, type: str, terminator: 0, eos-error: false, encoding: UTF-8, repeat: eos}
  addresses:
    seq:
      - {id: addresses, type: *word, repeat: eos}
  symbol_table:
    params:
      - {id: names_offset, type: u8}
    seq:
      - id: symbols
        size: '_root.is_64 ? 24 : 16'
        type:
          switch-on: _root.is_64
          cases: {true: symbol_64, false: symbol_32}
        repeat: expr
        repeat-expr: '_io.size / (_root.is_64 ? 24 : 16)'
  symbol_32:
    -hexv-summary: '{name}, {type} at {value}'
    seq:
      - {id: name_offset, type: u4}
      - {id: value, type: u4, -hexv-format: hex}
      - {id: size, type: u4}
      - &binding {id: binding, type: b4, enum: binding}
      - &symbol_type {id: type, type: b4, enum: symbol_type}
      - &other {id: other, type: b6}
      - &visibility {id: visibility, type: b2, enum: visibility}
      - &section {id: section, type: u2, doc: '0 is undefined, 0xfff1 absolute and 0xfff2 common.'}
    instances: &symbol_name
      name: {io: _root._io, pos: _parent.names_offset + name_offset, type: strz, encoding: UTF-8}
  symbol_64:
    -hexv-summary: '{name}, {type} at {value}'
    seq:
      - {id: name_offset, type: u4}
      - *binding
      - *symbol_type
      - *other
      - *visibility
      - *section
      - {id: value, type: u8, -hexv-format: hex}
      - {id: size, type: u8}
    instances: *symbol_name
  relocations:
    params:
      - {id: has_addend, type: bool}
    seq:
      - id: relocations
        size: '(_root.is_64 ? 8 : 4) * (has_addend ? 3 : 2)'
        type: relocation
        repeat: eos
  relocation:
    -hexv-summary: 'type {type} at {offset}'
    seq:
      - {id: offset, type: *word, -hexv-format: hex}
      - {id: info, type: *word}
      - {id: addend, type: {switch-on: _root.is_64, cases: {true: s8, false: s4}}, if: _parent.has_addend}
    instances:
      # 64-bit MIPS stores the symbol first and then four single bytes, whatever the byte order.
      is_swapped:
        value: _root.is_64 and _root.header.machine == machine::mips and _root.header.endian == endian::little
        -hexv-hidden: true
      symbol: {value: 'is_swapped ? info & 0xffffffff : info >> (_root.is_64 ? 32 : 8)'}
      type: {value: 'is_swapped ? info >> 56 : info & (_root.is_64 ? 0xffffffff : 0xff)'}
  dynamic_table:
    params:
      - {id: names_offset, type: u8, doc: 0 if it is not known.}
    seq:
      - {id: entries, type: dynamic_entry, repeat: until, repeat-until: '_.tag == dynamic_tag::end or _io.eof'}
  dynamic_entry:
    -hexv-summary: '{tag} {has_name ? name : value}'
    seq:
      - {id: tag, type: *word, enum: dynamic_tag}
      - {id: value, type: *word, -hexv-format: hex}
    instances:
      has_name:
        value: >-
          _parent.names_offset != 0 and (tag == dynamic_tag::needed or tag == dynamic_tag::soname
          or tag == dynamic_tag::rpath or tag == dynamic_tag::runpath)
        -hexv-hidden: true
      name: {io: _root._io, pos: _parent.names_offset + value, type: strz, encoding: UTF-8, if: has_name}
  notes:
    params:
      - {id: alignment, type: u1}
    seq:
      - {id: notes, type: note, repeat: eos}
  note:
    -hexv-summary: '{owner} type {type}'
    seq:
      - {id: owner_size, type: u4}
      - {id: data_size, type: u4}
      - {id: type, type: u4}
      - {id: owner, size: owner_size, type: strz, encoding: UTF-8}
      - {id: owner_padding, size: -_io.pos % _parent.alignment, if: _io.pos % _parent.alignment != 0 and not _io.eof}
      - {id: data, size: data_size}
      - {id: padding, size: -_io.pos % _parent.alignment, if: _io.pos % _parent.alignment != 0 and not _io.eof}
enums:
  compression: {1: zlib, 2: zstd}
  class: {1: elf32, 2: elf64}
  endian: {1: little, 2: big}
  abi: {0: system_v, 1: hp_ux, 2: netbsd, 3: gnu, 6: solaris, 7: aix, 8: irix, 9: freebsd, 10: tru64, 12: openbsd,
    13: openvms, 97: arm, 255: standalone}
  file_type: {0: none, 1: relocatable, 2: executable, 3: shared, 4: core}
  machine: {0: none, 2: sparc, 3: x86, 4: m68k, 8: mips, 15: parisc, 18: sparc32plus, 20: powerpc, 21: powerpc64,
    22: s390, 40: arm, 42: superh, 43: sparc_v9, 50: ia64, 62: x86_64, 83: avr, 94: xtensa, 105: msp430,
    164: hexagon, 183: aarch64, 189: microblaze, 190: cuda, 224: amdgpu, 243: riscv, 247: bpf, 252: csky,
    258: loongarch, 0x9026: alpha}
  segment_type: {0: unused, 1: load, 2: dynamic, 3: interp, 4: note, 5: shlib, 6: phdr, 7: tls,
    0x6474e550: gnu_eh_frame, 0x6474e551: gnu_stack, 0x6474e552: gnu_relro, 0x6474e553: gnu_property,
    0x6474e554: gnu_sframe}
  segment_flags: {1: execute, 2: write, 4: read}
  section_type: {0: unused, 1: progbits, 2: symtab, 3: strtab, 4: rela, 5: hash, 6: dynamic, 7: note, 8: nobits,
    9: rel, 10: shlib, 11: dynsym, 14: init_array, 15: fini_array, 16: preinit_array, 17: group, 18: symtab_shndx,
    19: relr, 0x6fff4c03: llvm_addrsig, 0x6ffffff5: gnu_attributes, 0x6ffffff6: gnu_hash, 0x6ffffffd: gnu_verdef,
    0x6ffffffe: gnu_verneed, 0x6fffffff: gnu_versym}
  section_flags: {1: write, 2: alloc, 4: execute, 0x10: merge, 0x20: strings, 0x40: info_link, 0x80: link_order,
    0x100: os_nonconforming, 0x200: group, 0x400: tls, 0x800: compressed, 0x200000: retain, 0x80000000: exclude}
  binding: {0: local, 1: global, 2: weak, 10: unique}
  symbol_type: {0: none, 1: object, 2: function, 3: section, 4: file, 5: common, 6: tls, 10: indirect_function}
  visibility: {0: default, 1: internal, 2: hidden, 3: protected}
  dynamic_tag: {0: end, 1: needed, 2: pltrelsz, 3: pltgot, 4: hash, 5: strtab, 6: symtab, 7: rela, 8: relasz,
    9: relaent, 10: strsz, 11: syment, 12: init, 13: fini, 14: soname, 15: rpath, 16: symbolic, 17: rel, 18: relsz,
    19: relent, 20: pltrel, 21: debug, 22: textrel, 23: jmprel, 24: bind_now, 25: init_array, 26: fini_array,
    27: init_arraysz, 28: fini_arraysz, 29: runpath, 30: flags, 32: preinit_array, 33: preinit_arraysz, 35: relrsz,
    36: relr, 37: relrent, 0x6ffffef5: gnu_hash, 0x6ffffff0: versym, 0x6ffffff9: relacount, 0x6ffffffa: relcount,
    0x6ffffffb: flags_1, 0x6ffffffc: verdef, 0x6ffffffd: verdefnum, 0x6ffffffe: verneed, 0x6fffffff: verneednum}
