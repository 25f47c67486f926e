meta:
  id: macho
  title: Mach-O executable, library or object file
  file-extension: [dylib, bundle]
  endian:
    switch-on: _io.u1(0) == 0xfe
    cases: {true: be, false: le}
  -hexv-detect:
    - magic: '[ce cf] fa ed fe'
    - magic: fe ed fa [ce cf]
doc-ref: Apple, mach-o/loader.h, mach-o/nlist.h and kern/cs_blobs.h
-hexv-fixed: code and tables hold the addresses of what follows
seq:
  - {id: header, type: header}
  - {id: commands, type: command, repeat: expr, repeat-expr: header.command_count}
instances:
  is_64: {value: _io.u1(0) == 0xcf or _io.u1(3) == 0xcf, -hexv-hidden: true}
types:
  header:
    -hexv-summary: '{type} for {cpu}'
    seq:
      - {id: magic, type: u4, valid: {any-of: [0xfeedface, 0xfeedfacf]}, -hexv-format: hex}
      - {id: cpu, type: u4, enum: cpu}
      - {id: cpu_subtype, type: u4, -hexv-format: hex}
      - {id: type, type: u4, enum: file_type}
      - {id: command_count, type: u4}
      - {id: commands_size, type: u4}
      - {id: flags, type: u4, -hexv-flags: file_flags}
      - {id: reserved, type: u4, if: _root.is_64}
  command:
    -hexv-summary: '{type}, {body}'
    seq:
      - {id: type, type: u4, enum: command}
      - {id: size, type: u4}
      - id: body
        size: size - 8
        type:
          switch-on: type
          cases:
            command::segment: segment
            command::segment_64: segment
            command::symtab: symbol_table
            command::dysymtab: symbol_groups
            command::thread: thread
            command::unix_thread: thread
            command::main: main
            command::uuid: uuid
            command::load_dylib: library
            command::id_dylib: library
            command::load_weak_dylib: library
            command::reexport_dylib: library
            command::load_upward_dylib: library
            command::load_dylinker: path
            command::id_dylinker: path
            command::rpath: path
            command::build_version: build_version
            command::version_min_macos: minimum_version
            command::version_min_ios: minimum_version
            command::dyld_info: loader_info
            command::dyld_info_only: loader_info
            command::code_signature: code_signature
            command::segment_split_info: block
            command::function_starts: block
            command::data_in_code: block
            command::linker_optimization_hint: block
            command::exports_trie: block
            command::chained_fixups: block
  segment:
    -hexv-summary: '{name} at {address}'
    seq:
      - {id: name, type: strz, size: 16, encoding: UTF-8}
      - {id: address, type: &word {switch-on: _root.is_64, cases: {true: u8, false: u4}}, -hexv-format: hex}
      - {id: memory_size, type: *word}
      - {id: offset, type: *word}
      - {id: file_size, type: *word}
      - {id: maximum_protection, type: u4, -hexv-flags: protection}
      - {id: protection, type: u4, -hexv-flags: protection}
      - {id: section_count, type: u4}
      - {id: flags, type: u4, -hexv-flags: segment_flags}
      - {id: sections, type: section, repeat: expr, repeat-expr: section_count}
    -hexv-assert: {that: offset + file_size <= _root._io.size, else: the segment runs past the end of the file}
  section:
    -hexv-summary: '{name} at {address}'
    seq:
      - {id: name, type: strz, size: 16, encoding: UTF-8}
      - {id: segment_name, type: strz, size: 16, encoding: UTF-8}
      - {id: address, type: *word, -hexv-format: hex}
      - {id: size, type: *word}
      - {id: offset, type: u4}
      - {id: alignment, type: u4, doc: As a power of two.}
      - {id: relocations_offset, type: u4}
      - {id: relocation_count, type: u4}
      - {id: flags, type: u4, -hexv-flags: section_flags}
      - {id: reserved, size: '_root.is_64 ? 12 : 8'}
    instances:
      type: {value: flags & 0xff, enum: section_type}
      body: {io: _root._io, pos: offset, size: size, if: offset != 0 and size != 0}
  symbol_table:
    -hexv-summary: '{count} symbol(s)'
    seq:
      - {id: offset, type: u4}
      - {id: count, type: u4}
      - {id: names_offset, type: u4}
      - {id: names_size, type: u4}
    instances:
      symbols: {io: _root._io, pos: offset, size: '_root.is_64 ? 16 : 12', type: symbol, repeat: expr, repeat-expr: count}
  symbol:
    -hexv-summary: '{name} at {value}'
    seq:
      - {id: name_offset, type: u4}
      - {id: debug, type: b3, doc: 'If not 0, the whole byte is the type of an entry for debuggers.'}
      - {id: is_private, type: b1}
      - {id: type, type: b3, enum: symbol_type}
      - {id: is_external, type: b1}
      - {id: section, type: u1, doc: 'From 1, through all segments.'}
      - {id: description, type: u2, -hexv-format: hex}
      - {id: value, type: *word, -hexv-format: hex}
    instances:
      name: {io: _root._io, pos: _parent.names_offset + name_offset, type: strz, encoding: UTF-8}
  symbol_groups:
    seq:
      - {id: first_local, type: u4}
      - {id: local_count, type: u4}
      - {id: first_external, type: u4}
      - {id: external_count, type: u4}
      - {id: first_undefined, type: u4}
      - {id: undefined_count, type: u4}
      - {id: contents, type: block}
      - {id: modules, type: block}
      - {id: references, type: block}
      - {id: indirect_symbols, type: block}
      - {id: external_relocations, type: block}
      - {id: local_relocations, type: block}
  thread:
    seq:
      - {id: flavor, type: u4}
      - {id: count, type: u4, doc: In units of 4 bytes.}
      - {id: registers, type: *word, repeat: expr, repeat-expr: '_root.is_64 ? count / 2 : count', -hexv-format: hex}
  main:
    -hexv-summary: 'entry at {entry_offset:hex}'
    seq:
      - {id: entry_offset, type: u8, -hexv-format: hex, doc: 'Where execution starts, from the start of __TEXT.'}
      - {id: stack_size, type: u8}
  uuid:
    -hexv-summary: '{uuid}'
    seq:
      - {id: uuid, size: 16, -hexv-format: uuid}
  library:
    -hexv-summary: '{name}'
    seq:
      - {id: name_offset, type: u4}
      - {id: time, type: u4}
      - {id: version, type: version}
      - {id: compatible_version, type: version}
    instances: &name
      name: {pos: name_offset - 8, size-eos: true, type: strz, encoding: UTF-8}
  path:
    -hexv-summary: '{name}'
    seq:
      - {id: name_offset, type: u4}
    instances: *name
  build_version:
    -hexv-summary: '{platform} {minimum}'
    seq:
      - {id: platform, type: u4, enum: platform}
      - {id: minimum, type: version}
      - {id: sdk, type: version}
      - {id: tool_count, type: u4}
      - {id: tools, size: 8, repeat: expr, repeat-expr: tool_count}
  minimum_version:
    -hexv-summary: '{minimum}'
    seq:
      - {id: minimum, type: version}
      - {id: sdk, type: version}
  version:
    -hexv-summary: '{packed >> 16}.{(packed >> 8) & 255}.{packed & 255}'
    seq:
      - {id: packed, type: u4, -hexv-format: hex}
  loader_info:
    seq:
      - {id: rebase, type: block}
      - {id: bind, type: block}
      - {id: weak_bind, type: block}
      - {id: lazy_bind, type: block}
      - {id: exports, type: block}
  block:
    doc: A table elsewhere in the file. Those of dysymtab are sized in entries, and the rest in bytes.
    -hexv-summary: '{size} at {offset:hex}'
    seq:
      - {id: offset, type: u4}
      - {id: size, type: u4}
  code_signature:
    -hexv-summary: '{size} at {offset:hex}'
    seq:
      - {id: offset, type: u4}
      - {id: size, type: u4}
    instances:
      signature: {io: _root._io, pos: offset, size: size, type: signature, if: size != 0}
  signature:
    meta: {endian: be}
    seq:
      - {id: magic, contents: [0xfa, 0xde, 0x0c, 0xc0]}
      - {id: length, type: u4}
      - {id: count, type: u4}
      - {id: slots, type: signature_slot, repeat: expr, repeat-expr: count}
  signature_slot:
    meta: {endian: be}
    -hexv-summary: '{type}'
    seq:
      - {id: type, type: u4, enum: slot_type}
      - {id: offset, type: u4}
    instances:
      body:
        pos: offset
        size: _io.u4be(offset + 4)
        type: {switch-on: _io.u4be(offset), cases: {0xfade0c02: code_directory}}
  code_directory:
    meta: {endian: be}
    doc: With the hashes made right, an ad hoc signature is valid again. One by a certificate is not.
    -hexv-summary: '{identifier}, {page_count} page(s)'
    seq:
      - {id: magic, contents: [0xfa, 0xde, 0x0c, 0x02]}
      - {id: length, type: u4}
      - {id: version, type: u4, -hexv-format: hex}
      - {id: flags, type: u4, -hexv-flags: signature_flags}
      - {id: hashes_offset, type: u4}
      - {id: identifier_offset, type: u4}
      - {id: special_count, type: u4, doc: The hashes of other things than code come before hashes_offset.}
      - {id: page_count, type: u4}
      - {id: code_size, type: u4}
      - {id: hash_size, type: u1}
      - {id: hash_type, type: u1, enum: hash_type}
      - {id: platform, type: u1}
      - {id: page_bits, type: u1, valid: {max: 31}, doc: 0 if all of the code is one page.}
    instances:
      identifier: {pos: identifier_offset, type: strz, encoding: UTF-8}
      page_size: {value: 'page_bits == 0 ? code_size : 1 << page_bits', -hexv-hidden: true}
      hashes:
        pos: hashes_offset
        size: hash_size
        repeat: expr
        repeat-expr: page_count
        -hexv-check:
          - algo: sha1
            over: &page [{io: _root._io, from: _index * page_size, to: '[(_index + 1) * page_size, code_size].min'}]
            if: hash_type == hash_type::sha1
          - {algo: sha256, over: *page, if: 'hash_type == hash_type::sha256 or hash_type == hash_type::short_sha256'}
        -hexv-unchecked: {if: hash_type.to_i < 1 or hash_type.to_i > 3, because: hexv tests only SHA-1 and SHA-256 here}
enums:
  slot_type: {0: code_directory, 2: requirements, 5: entitlements, 7: der_entitlements, 0x1000: other_code_directory,
    0x10000: certificate_signature}
  signature_flags: {2: ad_hoc, 0x100: hard, 0x200: kill, 0x800: restrict, 0x2000: library_validation,
    0x10000: hardened_runtime, 0x20000: linker_signed}
  hash_type: {1: sha1, 2: sha256, 3: short_sha256, 4: sha384}
  cpu: {1: vax, 6: m68k, 7: x86, 12: arm, 14: sparc, 18: powerpc, 0x1000007: x86_64, 0x100000c: aarch64,
    0x1000012: powerpc64, 0x200000c: arm64_32}
  file_type: {1: object, 2: executable, 3: fixed_library, 4: core, 5: preload, 6: dylib, 7: dylinker, 8: bundle,
    9: dylib_stub, 10: dsym, 11: kext, 12: fileset}
  file_flags: {1: no_undefined, 2: incremental_link, 4: dyld_link, 8: bind_at_load, 0x10: prebound,
    0x20: split_segments, 0x80: two_level, 0x100: force_flat, 0x2000: subsections_via_symbols, 0x8000: weak_defines,
    0x10000: binds_to_weak, 0x20000: stack_execution, 0x100000: no_reexported_dylibs, 0x200000: pie,
    0x800000: thread_locals, 0x1000000: no_heap_execution, 0x2000000: app_extension_safe}
  command: {1: segment, 2: symtab, 4: thread, 5: unix_thread, 0xb: dysymtab, 0xc: load_dylib, 0xd: id_dylib,
    0xe: load_dylinker, 0xf: id_dylinker, 0x11: routines, 0x12: sub_framework, 0x14: sub_client,
    0x16: two_level_hints, 0x19: segment_64, 0x1a: routines_64, 0x1b: uuid, 0x1d: code_signature,
    0x1e: segment_split_info, 0x21: encryption_info, 0x22: dyld_info, 0x24: version_min_macos, 0x25: version_min_ios,
    0x26: function_starts, 0x27: dyld_environment, 0x29: data_in_code, 0x2a: source_version,
    0x2c: encryption_info_64, 0x2d: linker_option, 0x2e: linker_optimization_hint, 0x31: note, 0x32: build_version,
    0x80000018: load_weak_dylib, 0x8000001c: rpath, 0x8000001f: reexport_dylib, 0x80000022: dyld_info_only,
    0x80000023: load_upward_dylib, 0x80000028: main, 0x80000033: exports_trie, 0x80000034: chained_fixups,
    0x80000035: fileset_entry}
  protection: {1: read, 2: write, 4: execute}
  segment_flags: {1: high_memory, 4: no_relocations, 8: protected, 0x10: read_only}
  section_flags: {0x400: some_instructions, 0x2000000: debug, 0x4000000: self_modifying, 0x8000000: live_support,
    0x10000000: no_dead_strip, 0x20000000: strip_static_symbols, 0x40000000: no_toc, 0x80000000: pure_instructions}
  section_type: {0: regular, 1: zero_fill, 2: strings, 3: literals_4, 4: literals_8, 5: literal_pointers,
    6: non_lazy_pointers, 7: lazy_pointers, 8: stubs, 9: initializers, 10: finalizers, 11: coalesced,
    12: large_zero_fill, 14: literals_16, 17: thread_local, 18: thread_local_zero_fill, 19: thread_local_variables}
  symbol_type: {0: undefined, 1: absolute, 5: indirect, 6: prebound, 7: section}
  platform: {1: macos, 2: ios, 3: tvos, 4: watchos, 5: bridgeos, 6: mac_catalyst, 7: ios_simulator,
    8: tvos_simulator, 9: watchos_simulator, 10: driverkit, 11: visionos}
