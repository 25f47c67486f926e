meta:
  id: java_class
  title: Java class
  file-extension: class
  endian: be
  -hexv-detect:
    - magic: ca fe ba be ?? ?? 00 [2d-ff]
doc: An index counts constants from 1, so index 5 is constants[4].
doc-ref: The Java Virtual Machine Specification, chapter 4
seq:
  - {id: magic, contents: [0xca, 0xfe, 0xba, 0xbe]}
  - {id: minor_version, type: u2}
  - {id: major_version, type: u2, doc: 44 more than Java's version.}
  - {id: constant_count, type: u2, doc: One more than there are.}
  - {id: constants, type: constant(_index), repeat: expr, repeat-expr: constant_count - 1}
  - {id: flags, type: u2, -hexv-flags: class_flags}
  - {id: this_class, type: class_index}
  - {id: super_class, type: class_index}
  - {id: interface_count, type: u2}
  - {id: interfaces, type: class_index, repeat: expr, repeat-expr: interface_count}
  - {id: field_count, type: u2}
  - {id: fields, type: field, repeat: expr, repeat-expr: field_count}
  - {id: method_count, type: u2}
  - {id: methods, type: method, repeat: expr, repeat-expr: method_count}
  - &attribute_count {id: attribute_count, type: u2}
  - &attributes {id: attributes, type: attribute, repeat: expr, repeat-expr: attribute_count}
types:
  constant:
    -hexv-summary: '{is_unused ? "unused" : kind == 1 ? text : tag} {number}{kind == 7 or kind == 8 or kind == 12 ? _root.constants[text_index - 1].text : ""}'
    params:
      - {id: index, type: u2}
    seq:
      - {id: tag, type: u1, enum: tag, valid: {in-enum: true}, if: not is_unused}
      - {id: length, type: u2, if: kind == 1}
      - {id: text, type: str, size: length, encoding: UTF-8, if: kind == 1}
      - {id: number, type: {switch-on: kind, cases: {3: s4, 4: f4, 5: s8, 6: f8}}, if: kind >= 3 and kind <= 6}
      - {id: text_index, type: u2, if: kind == 7 or kind == 8 or kind == 12 or kind == 16 or kind >= 19}
      - {id: descriptor_index, type: u2, if: kind == 12}
      - {id: class_index, type: u2, if: kind >= 9 and kind <= 11}
      - {id: bootstrap_method, type: u2, if: kind == 17 or kind == 18}
      - {id: name_and_type_index, type: u2, if: (kind >= 9 and kind <= 11) or kind == 17 or kind == 18}
      - {id: handle_kind, type: u1, enum: handle_kind, if: kind == 15}
      - {id: member_index, type: u2, if: kind == 15}
    instances:
      kind: {value: 'is_unused ? 0 : tag.to_i', -hexv-hidden: true}
      is_unused:
        # A long or a double takes two places. To ask the constant before for its kind would read all before that.
        value: index > 0 and (_io.u1(_offset - 9) == 5 or _io.u1(_offset - 9) == 6) and _root.constants[index - 1]._offset == _offset - 9
        -hexv-hidden: true
  text_index:
    -hexv-summary: '{text}'
    seq:
      - {id: index, type: u2}
    instances:
      text: {value: '_root.constants[index - 1].text'}
  class_index:
    -hexv-summary: '{name}'
    seq:
      - {id: index, type: u2}
    instances:
      name: {value: '_root.constants[_root.constants[index - 1].text_index - 1].text', if: index != 0}
  field:
    -hexv-summary: '{name.text} {descriptor.text}'
    seq:
      - {id: flags, type: u2, -hexv-flags: field_flags}
      - {id: name, type: text_index}
      - {id: descriptor, type: text_index}
      - *attribute_count
      - *attributes
  method:
    -hexv-summary: '{name.text}{descriptor.text}'
    seq:
      - {id: flags, type: u2, -hexv-flags: method_flags}
      - {id: name, type: text_index}
      - {id: descriptor, type: text_index}
      - *attribute_count
      - *attributes
  attribute:
    -hexv-summary: '{name.text}'
    seq:
      - {id: name, type: text_index}
      - {id: length, type: u4}
      - id: body
        size: length
        type:
          switch-on: name.text
          cases:
            '"Code"': code
            '"SourceFile"': text_index
            '"Signature"': text_index
            '"NestHost"': class_index
            '"NestMembers"': classes
            '"Exceptions"': classes
            '"PermittedSubclasses"': classes
            '"LineNumberTable"': lines
  code:
    seq:
      - {id: stack_size, type: u2}
      - {id: local_count, type: u2}
      - {id: length, type: u4}
      - {id: instructions, size: length, -hexv-fixed: branches and tables hold offsets in the code}
      - {id: handler_count, type: u2}
      - {id: handlers, type: handler, repeat: expr, repeat-expr: handler_count}
      - *attribute_count
      - *attributes
  handler:
    -hexv-summary: '{start} to {end}, {catches}'
    seq:
      - {id: start, type: u2}
      - {id: end, type: u2}
      - {id: target, type: u2}
      - {id: catches, type: class_index}
  classes:
    seq:
      - {id: count, type: u2}
      - {id: classes, type: class_index, repeat: expr, repeat-expr: count}
  lines:
    seq:
      - {id: count, type: u2}
      - {id: lines, type: line, repeat: expr, repeat-expr: count}
  line:
    -hexv-summary: 'line {line} at {start}'
    seq:
      - {id: start, type: u2}
      - {id: line, type: u2}
enums:
  tag: {1: utf8, 3: integer, 4: float, 5: long, 6: double, 7: class, 8: string, 9: field, 10: method,
    11: interface_method, 12: name_and_type, 15: method_handle, 16: method_type, 17: dynamic, 18: invoke_dynamic,
    19: module, 20: package}
  handle_kind: {1: get_field, 2: get_static, 3: put_field, 4: put_static, 5: invoke_virtual, 6: invoke_static,
    7: invoke_special, 8: new_invoke_special, 9: invoke_interface}
  class_flags: {1: public, 0x10: final, 0x20: super, 0x200: interface, 0x400: abstract, 0x1000: synthetic,
    0x2000: annotation, 0x4000: enum, 0x8000: module}
  field_flags: {1: public, 2: private, 4: protected, 8: static, 0x10: final, 0x40: volatile, 0x80: transient,
    0x1000: synthetic, 0x4000: enum}
  method_flags: {1: public, 2: private, 4: protected, 8: static, 0x10: final, 0x20: synchronized, 0x40: bridge,
    0x80: varargs, 0x100: native, 0x400: abstract, 0x800: strict, 0x1000: synthetic}
