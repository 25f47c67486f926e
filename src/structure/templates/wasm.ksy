meta:
  id: wasm
  title: WebAssembly module
  file-extension: wasm
  endian: le
  -hexv-detect:
    - magic: 00 61 73 6d
doc-ref: WebAssembly Core Specification 2.0, chapter 5
seq:
  - {id: magic, contents: [0, asm]}
  - {id: version, type: u2}
  - {id: layer, type: u2, doc: '0 for a module, and 1 for a component, whose sections are others.'}
  - {id: sections, type: section, repeat: eos}
types:
  section:
    -hexv-summary: '{id}, {body}'
    seq:
      - {id: id, type: u1, enum: section, valid: {in-enum: true}}
      - &size {id: size, -hexv-number: uleb128}
      - id: body
        size: size
        type:
          switch-on: '_root.layer == 0 ? id : section::tag'
          cases:
            section::custom: custom
            section::type: types
            section::import: imports
            section::function: functions
            section::table: tables
            section::memory: memories
            section::global: globals
            section::export: exports
            section::start: start
            section::element: counted
            section::code: code
            section::data: data
            section::data_count: counted
  name:
    -hexv-summary: '{text}'
    seq:
      - {id: length, -hexv-number: uleb128}
      - {id: text, type: str, size: length, encoding: UTF-8}
  custom:
    -hexv-summary: '{name.text}'
    seq:
      - {id: name, type: name}
      - {id: parts, type: name_part, repeat: eos, if: name.text == "name"}
      - {id: data, size-eos: true, if: name.text != "name"}
  name_part:
    -hexv-summary: '{id}'
    seq:
      - {id: id, type: u1, enum: name_part}
      - *size
      - {id: body, size: size, type: {switch-on: id.to_i, cases: {0: name, 1: name_map, 7: name_map, 9: name_map}}}
  name_map:
    seq:
      - &count {id: count, -hexv-number: uleb128}
      - {id: names, type: naming, repeat: expr, repeat-expr: count}
  naming:
    -hexv-summary: '{index}: {name.text}'
    seq:
      - &index {id: index, -hexv-number: uleb128}
      - {id: name, type: name}
  counted:
    seq:
      - *count
      - &rest {id: rest, size-eos: true, if: not _io.eof}
  types:
    -hexv-summary: '{count} type(s)'
    doc: The types that came with garbage collection are left as bytes.
    seq:
      - *count
      - {id: types, type: signature, if: _io.u1(_io.pos) == 0x60, repeat: until, repeat-until: _io.u1(_io.pos) != 0x60}
      - *rest
  signature:
    -hexv-summary: '{parameter_count} in, {result_count} out'
    seq:
      - {id: form, contents: [0x60]}
      - {id: parameter_count, -hexv-number: uleb128}
      - {id: parameters, type: value_type, repeat: expr, repeat-expr: parameter_count}
      - {id: result_count, -hexv-number: uleb128}
      - {id: results, type: value_type, repeat: expr, repeat-expr: result_count}
  value_type:
    -hexv-summary: '{code}'
    seq:
      - {id: code, type: u1, enum: value_type}
      - {id: heap_type, -hexv-number: sleb128, if: 'code == value_type::ref or code == value_type::nullable_ref'}
  limits:
    -hexv-summary: 'at least {minimum}'
    seq:
      - {id: flags, type: u1, -hexv-flags: limit_flags}
      - {id: minimum, -hexv-number: uleb128}
      - {id: maximum, -hexv-number: uleb128, if: flags & 1 != 0}
  imports:
    -hexv-summary: '{count} import(s)'
    seq:
      - *count
      - {id: imports, type: import, repeat: expr, repeat-expr: count}
  import:
    -hexv-summary: '{kind} {module.text}.{name.text}'
    seq:
      - {id: module, type: name}
      - {id: name, type: name}
      - &kind {id: kind, type: u1, enum: kind, valid: {in-enum: true}}
      - {id: attribute, type: u1, if: 'kind == kind::tag'}
      - {id: signature, -hexv-number: uleb128, if: 'kind == kind::function or kind == kind::tag'}
      - {id: type, type: value_type, if: 'kind == kind::table or kind == kind::global'}
      - {id: limits, type: limits, if: 'kind == kind::table or kind == kind::memory'}
      - {id: is_mutable, type: u1, if: 'kind == kind::global'}
  functions:
    -hexv-summary: '{count} function(s)'
    seq:
      - *count
      - {id: signatures, -hexv-number: uleb128, repeat: expr, repeat-expr: count}
  tables:
    -hexv-summary: '{count} table(s)'
    seq:
      - *count
      - {id: tables, type: table, if: _io.u1(_io.pos) > 0x40, repeat: until, repeat-until: _io.u1(_io.pos) <= 0x40}
      - *rest
  table:
    -hexv-summary: '{type}, {limits}'
    seq:
      - {id: type, type: value_type}
      - {id: limits, type: limits}
  memories:
    seq:
      - *count
      - {id: memories, type: limits, repeat: expr, repeat-expr: count, doc: In pages of 64 KiB.}
  globals:
    -hexv-summary: '{count} global(s)'
    seq:
      - *count
      - {id: globals, type: global, repeat: expr, repeat-expr: count}
  global:
    -hexv-summary: '{type}'
    seq:
      - {id: type, type: value_type}
      - {id: is_mutable, type: u1}
      - {id: value, type: instruction, repeat: until, repeat-until: '_.opcode == opcode::end'}
  instruction:
    doc: One of those that a constant may use.
    -hexv-summary: '{opcode} {integer}{float}{index}'
    seq:
      - {id: opcode, type: u1, enum: opcode}
      - {id: integer, -hexv-number: sleb128, if: opcode.to_i == 0x41 or opcode.to_i == 0x42 or opcode.to_i == 0xd0}
      - {id: float, type: {switch-on: opcode.to_i, cases: {0x43: f4, 0x44: f8}}, if: opcode.to_i == 0x43 or opcode.to_i == 0x44}
      - {id: operation, -hexv-number: uleb128, if: opcode.to_i >= 0xfb}
      - {id: vector, size: 16, if: 'opcode == opcode::vector'}
      - {id: index, -hexv-number: uleb128, if: opcode.to_i == 0x23 or opcode.to_i == 0xd2 or (opcode.to_i == 0xfb and operation <= 8)}
      - {id: count, -hexv-number: uleb128, if: opcode.to_i == 0xfb and operation == 8}
  exports:
    -hexv-summary: '{count} export(s)'
    seq:
      - *count
      - {id: exports, type: export, repeat: expr, repeat-expr: count}
  export:
    -hexv-summary: '{kind} {name.text}'
    seq:
      - {id: name, type: name}
      - *kind
      - *index
  start:
    seq: [*index]
  code:
    -hexv-summary: '{count} function(s)'
    seq:
      - *count
      - {id: functions, type: function, repeat: expr, repeat-expr: count}
  function:
    -hexv-summary: '{size} byte(s)'
    seq:
      - *size
      - {id: body, size: size, type: function_body}
  function_body:
    seq:
      - *count
      - {id: locals, type: locals, repeat: expr, repeat-expr: count}
      - {id: instructions, size-eos: true}
  locals:
    -hexv-summary: '{count} × {type.code}'
    seq:
      - *count
      - {id: type, type: value_type}
  data:
    -hexv-summary: '{count} segment(s)'
    seq:
      - *count
      - {id: segments, type: segment, repeat: expr, repeat-expr: count}
  segment:
    -hexv-summary: '{size} byte(s)'
    seq:
      - {id: mode, -hexv-number: uleb128, enum: mode, valid: {in-enum: true}}
      - {id: memory, -hexv-number: uleb128, if: 'mode == mode::active_in_memory'}
      - {id: address, type: instruction, repeat: until, repeat-until: '_.opcode == opcode::end', if: 'mode != mode::passive'}
      - *size
      - {id: data, size: size}
enums:
  section: {0: custom, 1: type, 2: import, 3: function, 4: table, 5: memory, 6: global, 7: export, 8: start,
    9: element, 10: code, 11: data, 12: data_count, 13: tag}
  name_part: {0: module, 1: functions, 2: locals, 3: labels, 4: types, 5: tables, 6: memories, 7: globals,
    8: elements, 9: data}
  value_type: {0x7f: i32, 0x7e: i64, 0x7d: f32, 0x7c: f64, 0x7b: v128, 0x70: funcref, 0x6f: externref, 0x6e: anyref,
    0x69: exnref, 0x64: ref, 0x63: nullable_ref}
  limit_flags: {1: has_maximum, 2: shared, 4: wide}
  kind: {0: function, 1: table, 2: memory, 3: global, 4: tag}
  mode: {0: active, 1: passive, 2: active_in_memory}
  opcode: {0x0b: end, 0x23: global_get, 0x41: i32_const, 0x42: i64_const, 0x43: f32_const, 0x44: f64_const,
    0x6a: i32_add, 0x6b: i32_sub, 0x6c: i32_mul, 0x7c: i64_add, 0x7d: i64_sub, 0x7e: i64_mul, 0xd0: ref_null,
    0xd2: ref_func, 0xfb: collected, 0xfd: vector}
