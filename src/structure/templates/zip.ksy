meta:
  id: zip
  title: ZIP archive, and JAR, APK, DOCX, EPUB and the like
  file-extension: [zip, jar, apk, docx, xlsx, odt, epub, whl]
  endian: le
  -hexv-detect:
    - magic: 50 4b 03 04
    - magic: 50 4b 05 06
    - {magic: 50 4b 05 06, within-last: 65557, if: end_offset + 22 + end.comment_length == _io.size}
doc: The archive is read from its central directory, at the end. If that is lost, it is read from the start.
doc-ref: PKWARE, APPNOTE.TXT 6.3
-hexv-assert:
  # When an archive is cut, the last end in it may be that of another that it stores.
  that: >-
    end_offset >= 0 and (end_offset + 22 + end.comment_length == _io.size or not has_prefix or _io.u4le(0) != 0x04034b50)
  else: the end of the central directory is missing
instances:
  end_offset: {value: '_io.last_index_of([0x50, 0x4b, 5, 6], 65557)', -hexv-hidden: true}
  is_64: {value: end_offset >= 76 and _io.u4le(end_offset - 20) == 0x07064b50, -hexv-hidden: true}
  stated_offset: {value: 'is_64 ? end_64.directory_offset : end.directory_offset', -hexv-hidden: true}
  directory_size: {value: 'is_64 ? end_64.directory_size : end.directory_size', -hexv-hidden: true}
  prefix:
    doc: How many bytes were put before the archive without a change to its offsets.
    value: '(is_64 ? end_64._offset : end_offset) - directory_size - stated_offset'
    -hexv-hidden: true
  has_prefix: {value: prefix > 0 and _io.u4le(stated_offset + prefix) == 0x02014b50, -hexv-hidden: true}
  entries:
    pos: 'has_prefix ? stated_offset + prefix : stated_offset'
    type: entry
    repeat: until
    # The count is not used, as some writers let it wrap at 65,536.
    repeat-until: _io.u4le(_io.pos) != 0x02014b50
    if: end_offset >= 0 and directory_size != 0
  end_64:
    pos: '_io.u4le(locator_64.offset) == 0x06064b50 ? locator_64.offset : end_offset - 76'
    type: end_64
    if: is_64
  locator_64: {pos: end_offset - 20, type: locator_64, if: is_64}
  end: {pos: end_offset, type: end, if: end_offset >= 0}
  files:
    pos: 0
    type: stray_file
    repeat: until
    repeat-until: _io.u4le(_io.pos) != 0x04034b50
    if: end_offset < 0
types:
  end:
    -hexv-summary: '{entry_count} file(s)'
    seq:
      - {id: signature, contents: [PK, 5, 6]}
      - id: disk
        type: u2
        -hexv-assert: {that: not _root.is_64 or _ == 0xffff or _ == _root.end_64.disk, else: the Zip64 record gives another part}
      - id: directory_disk
        type: u2
        -hexv-assert: {that: _ <= disk or _root.is_64 and _ == 0xffff, else: it is past the last part}
      - id: disk_entry_count
        type: u2
        -hexv-assert: &one_part {that: disk != 0 or _ == entry_count, else: 'in an archive of one part, it must equal entry_count'}
      - id: entry_count
        type: u2
        -hexv-assert:
          that: '_root.is_64 or _ == (directory_size == 0 ? 0 : _root.entries.size % 65536)'
          else: the directory holds another number of entries
      - id: directory_size
        type: u4
        -hexv-equals: {value: _root.entries._sizeof, if: directory_size != 0 and directory_size != 0xffffffff and is_intact}
      - id: directory_offset
        type: u4
        -hexv-equals: {value: _root.end_64.directory_offset, if: _root.is_64 and directory_offset != 0xffffffff}
      - {id: comment_length, type: u2}
      - {id: comment, type: str, size: comment_length, encoding: UTF-8}
    instances:
      is_intact: {value: _root.is_64 or entry_count == _root.entries.size % 65536, -hexv-hidden: true}
  locator_64:
    seq:
      - {id: signature, contents: [PK, 6, 7]}
      - {id: disk, type: u4, -hexv-assert: {that: _ <= _root.end_64.disk, else: it is past the last part}}
      - id: offset
        type: u8
        -hexv-assert:
          that: _ == _root.end_64._offset or _root.has_prefix and _ + _root.prefix == _root.end_64._offset
          else: the Zip64 record is not there
      - id: disk_count
        type: u4
        # Some writers give 0 for an archive of one part.
        -hexv-assert: {that: '[_, 1].max == _root.end_64.disk + 1', else: the Zip64 record gives another last part}
  end_64:
    -hexv-summary: '{entry_count} file(s)'
    seq:
      - {id: signature, contents: [PK, 6, 6]}
      - {id: length, type: u8, -hexv-assert: {that: _ >= 44 and _offset + 12 + _ <= _root.end_offset - 20, else: the record must end before its locator}}
      - {id: version, type: u1}
      - {id: system, type: u1, enum: system}
      - {id: version_needed, type: u2}
      - {id: disk, type: u4}
      - {id: directory_disk, type: u4, -hexv-assert: {that: _ <= disk, else: it is past the last part}}
      - {id: disk_entry_count, type: u8, -hexv-assert: *one_part}
      - id: entry_count
        type: u8
        -hexv-assert: {that: '_ == (directory_size == 0 ? 0 : _root.entries.size)', else: the directory holds another number of entries}
      - id: directory_size
        type: u8
        -hexv-equals: {value: _root.entries._sizeof, if: directory_size != 0 and entry_count == _root.entries.size}
      - {id: directory_offset, type: u8}
      - {id: extension, size: length - 44, if: length > 44}
  entry:
    -hexv-summary: '{name}, {real_size} byte(s), {method}'
    -hexv-assert:
      that: '_offset + _sizeof <= (_root.is_64 ? _root.end_64._offset : _root.end_offset)'
      else: it runs past the end of the directory
    seq:
      - {id: signature, contents: [PK, 1, 2]}
      - {id: version, type: u1, doc: Times ten.}
      - {id: system, type: u1, enum: system}
      - &version_needed {id: version_needed, type: u2}
      - &flags {id: flags, type: u2, -hexv-flags: flags}
      - &method {id: method, type: u2, enum: method}
      - &time {id: time, type: u2, -hexv-format: dos-time}
      - &date {id: date, type: u2, -hexv-format: dos-date}
      - id: crc
        type: u4
        -hexv-format: hex
        -hexv-check:
          - {algo: crc32, over: [{content: file.inflated}], if: is_deflated}
          - {algo: crc32, over: [file.data], if: is_stored}
        -hexv-unchecked:
          - {if: not is_here, because: the file starts in another part of the archive}
          - &encrypted {if: flags & 1 != 0, because: the file is encrypted}
          - &packed {if: 'method != method::stored and method != method::deflate', because: hexv expands only deflate}
      - {id: compressed_size, type: u4}
      - id: size
        type: u4
        -hexv-check:
          - {algo: length, over: [{content: file.inflated}], if: is_deflated and size != 0xffffffff}
          - {algo: length, over: [file.data], if: is_stored and size != 0xffffffff}
      - {id: name_length, type: u2}
      - {id: extra_length, type: u2}
      - {id: comment_length, type: u2}
      - {id: disk, type: u2}
      - {id: internal_attributes, type: u2, doc: 1 marks text.}
      - {id: dos_attributes, type: u2, -hexv-flags: dos_attributes}
      - {id: mode, type: u2, -hexv-format: octal}
      - {id: offset, type: u4}
      - {id: name, type: str, size: name_length, encoding: UTF-8}
      - &extra {id: extra, size: extra_length, type: extra, if: extra_length != 0}
      - {id: comment, type: str, size: comment_length, encoding: UTF-8, if: comment_length != 0}
    instances:
      is_central: {value: true, -hexv-hidden: true}
      is_here: {value: 'disk >= (_root.is_64 ? _root.end_64.disk : _root.end.disk)', -hexv-hidden: true}
      is_stored: {value: 'method == method::stored and flags & 1 == 0 and is_here', -hexv-hidden: true}
      is_deflated: {value: 'method == method::deflate and flags & 1 == 0 and real_compressed_size != 0 and is_here', -hexv-hidden: true}
      zip64: {value: 'extra.fields[extra.skipped.size - 1].body.as<zip64>', if: extra_length != 0 and extra.has_zip64, -hexv-hidden: true}
      real_size: {value: 'size == 0xffffffff ? zip64.size : size', -hexv-hidden: true}
      real_compressed_size: {value: 'compressed_size == 0xffffffff ? zip64.compressed_size : compressed_size', -hexv-hidden: true}
      real_offset: {value: 'offset == 0xffffffff ? zip64.offset : offset', -hexv-hidden: true}
      file: {pos: '_root.has_prefix ? real_offset + _root.prefix : real_offset', type: file, if: is_here}
  file:
    doc: The local header, which repeats much of the directory's entry, and the data.
    seq:
      - &signature {id: signature, contents: [PK, 3, 4]}
      # Some writers let these differ from the directory's, and readers do not mind.
      - {id: version_needed, type: u2, -hexv-follows: _parent.version_needed}
      - {id: flags, type: u2, -hexv-flags: flags, -hexv-follows: _parent.flags}
      - {id: method, type: u2, enum: method, -hexv-equals: _parent.method}
      - {id: time, type: u2, -hexv-format: dos-time, -hexv-follows: _parent.time}
      - {id: date, type: u2, -hexv-format: dos-date, -hexv-follows: _parent.date}
      - {id: crc, type: u4, -hexv-format: hex, -hexv-equals: {value: _parent.crc, if: not is_streamed}}
      - id: compressed_size
        type: u4
        -hexv-equals: {value: _parent.real_compressed_size, if: not is_streamed and compressed_size != 0xffffffff}
      - {id: size, type: u4, -hexv-equals: {value: _parent.real_size, if: not is_streamed and size != 0xffffffff}}
      - {id: name_length, type: u2}
      - {id: extra_length, type: u2}
      - {id: name, type: str, size: name_length, encoding: UTF-8, -hexv-equals: _parent.name}
      - *extra
      - id: data
        size: _parent.real_compressed_size
        if: not _parent.is_deflated
        -hexv-assert: &clear {that: is_clear, else: it runs into the directory}
      - {id: inflated, size: _parent.real_compressed_size, process: deflate, if: _parent.is_deflated, -hexv-assert: *clear}
      - {id: descriptor, type: descriptor, if: is_streamed}
    instances:
      is_central: {value: false, -hexv-hidden: true}
      is_clear: {value: _offset > _root.entries._offset or _offset + _sizeof <= _root.entries._offset, -hexv-hidden: true}
      is_streamed: {value: flags & 8 != 0, -hexv-hidden: true}
      is_wide:
        value: (extra_length != 0 and extra.has_zip64) or _parent.real_size >= 0xffffffff or _parent.real_compressed_size >= 0xffffffff
        -hexv-hidden: true
  descriptor:
    seq:
      - {id: signature, contents: [PK, 7, 8], if: _io.u4le(_io.pos) == 0x08074b50}
      - {id: crc, type: u4, -hexv-format: hex, -hexv-equals: _parent._parent.crc}
      - id: compressed_size
        type: &word {switch-on: _parent.is_wide, cases: {true: u8, false: u4}}
        -hexv-equals: _parent._parent.real_compressed_size
      - {id: size, type: *word, -hexv-equals: _parent._parent.real_size}
  stray_file:
    -hexv-summary: '{name}'
    seq:
      - *signature
      - *version_needed
      - *flags
      - *method
      - *time
      - *date
      - id: crc
        type: u4
        -hexv-format: hex
        -hexv-check:
          - {algo: crc32, over: [{content: inflated}], if: 'flags & 9 == 0 and method == method::deflate'}
          - {algo: crc32, over: [data], if: 'flags & 9 == 0 and method == method::stored and size != 0xffffffff'}
        -hexv-unchecked: [*encrypted, *packed]
      - {id: compressed_size, type: u4}
      - {id: size, type: u4}
      - {id: name_length, type: u2}
      - {id: extra_length, type: u2}
      - {id: name, type: str, size: name_length, encoding: UTF-8}
      - {id: extra, size: extra_length}
      - {id: inflated, -hexv-until: end-of-deflate, process: deflate, if: 'method == method::deflate and flags & 1 == 0'}
      - {id: data, size: compressed_size, if: '(method != method::deflate or flags & 1 != 0) and compressed_size != 0xffffffff'}
      - {id: rest, -hexv-until: '50 4b [01 03] [02 04]', if: flags & 8 != 0 or compressed_size == 0xffffffff}
  extra:
    seq:
      - {id: fields, type: extra_field, repeat: until, repeat-until: _io.size - _io.pos < 4, if: _io.size >= 4}
      - {id: padding, size-eos: true, if: not _io.eof}
    instances:
      skipped:
        {pos: 0, type: skipped_field, repeat: until, repeat-until: _.id == 1 or _io.size - _io.pos < 4, if: _io.size >= 4, -hexv-hidden: true}
      has_zip64: {value: _io.size >= 4 and skipped.last.id == 1, -hexv-hidden: true}
  skipped_field:
    seq:
      - {id: id, type: u2}
      - {id: length, type: u2}
      - {id: body, size: length}
  extra_field:
    -hexv-summary: '{id}'
    seq:
      - {id: id, type: u2, enum: extra}
      - {id: length, type: u2}
      - id: body
        size: length
        type:
          switch-on: id
          cases:
            extra::zip64: zip64
            extra::unix_times: unix_times
  zip64:
    seq:
      - id: size
        type: u8
        if: not _io.eof and (not owner.is_central or owner.size == 0xffffffff)
        -hexv-check:
          - {algo: length, over: [{content: entry.file.inflated}], if: is_stated and entry.is_deflated}
          - {algo: length, over: [entry.file.data], if: is_stated and entry.is_stored}
      - id: compressed_size
        type: u8
        if: not _io.eof and (not owner.is_central or owner.compressed_size == 0xffffffff)
        -hexv-equals: {value: entry.real_compressed_size, if: is_stated and not owner.is_central}
      - {id: offset, type: u8, if: owner.is_central and owner.as<entry>.offset == 0xffffffff}
    instances:
      owner: {value: _parent._parent._parent, -hexv-hidden: true}
      entry: {value: '(owner.is_central ? owner : owner._parent).as<entry>', -hexv-hidden: true}
      is_stated: {value: owner.is_central or owner.flags & 8 == 0, -hexv-hidden: true}
  unix_times:
    seq:
      - {id: present, type: u1, -hexv-flags: times}
      - {id: times, type: u4, repeat: expr, repeat-expr: (_io.size - 1) / 4, -hexv-format: unix-time}
enums:
  system: {0: dos, 1: amiga, 2: openvms, 3: unix, 6: os2, 7: macintosh, 10: ntfs, 14: vfat, 16: beos, 19: macos}
  flags: {1: encrypted, 2: level_bit_1, 4: level_bit_2, 8: streamed, 0x20: patch, 0x40: strong_encryption, 0x800: utf8,
    0x2000: masked_header}
  method: {0: stored, 1: shrink, 6: implode, 8: deflate, 9: deflate64, 12: bzip2, 14: lzma, 93: zstd, 95: xz, 96: jpeg,
    97: wavpack, 98: ppmd, 99: aes}
  dos_attributes: {1: read_only, 2: hidden, 4: system, 0x10: directory, 0x20: archive}
  extra: {1: zip64, 0xa: ntfs, 0xd: unix, 0x5455: unix_times, 0x5855: old_unix, 0x6375: unicode_comment,
    0x7075: unicode_path, 0x7855: unix_ids, 0x7875: unix_owner, 0x9901: aes, 0xa220: growth_hint, 0xcafe: jar,
    0xd935: android_alignment}
  times: {1: modified, 2: accessed, 4: created}
