meta:
  id: matroska
  title: Matroska or WebM video and sound
  file-extension: [mkv, mka, webm]
  endian: be
  -hexv-detect:
    - magic: 1a 45 df a3
doc-ref: RFC 8794; RFC 9559
-hexv-fixed: the seek head and the cues hold offsets
seq:
  - {id: elements, type: element, repeat: eos}
types:
  element:
    -hexv-summary: '{id}, {body}'
    seq:
      - {id: id, -hexv-number: ebml-id, enum: id}
      - {id: size, -hexv-number: ebml, doc: -1 if the writer could not know it.}
      - {id: elements, type: element, if: is_open_cluster and not _io.eof, repeat: until, repeat-until: _io.u1(_io.pos) < 0x20}
      - id: body
        size: 'size < 0 ? _io.size - _io.pos : size'
        if: not is_open_cluster
        type:
          switch-on: id
          cases: {'id::ebml': master, 'id::segment': master, 'id::seek_head': master, 'id::seek': master,
            'id::info': master, 'id::cluster': master, 'id::block_group': master, 'id::block_additions': master,
            'id::block_more': master, 'id::tracks': master, 'id::track': master, 'id::video': master,
            'id::audio': master, 'id::color': master, 'id::content_encodings': master, 'id::content_encoding': master,
            'id::content_compression': master, 'id::cues': master, 'id::cue_point': master,
            'id::cue_positions': master, 'id::attachments': master, 'id::attached_file': master,
            'id::chapters': master, 'id::edition': master, 'id::chapter': master, 'id::chapter_display': master,
            'id::tags': master, 'id::tag': master, 'id::targets': master, 'id::simple_tag': master,
            'id::ebml_version': unsigned, 'id::ebml_read_version': unsigned, 'id::maximum_id_length': unsigned,
            'id::maximum_size_length': unsigned, 'id::doc_type_version': unsigned,
            'id::doc_type_read_version': unsigned, 'id::seek_position': unsigned, 'id::timestamp_scale': unsigned,
            'id::timestamp': unsigned, 'id::position': unsigned, 'id::previous_size': unsigned,
            'id::block_duration': unsigned, 'id::track_number': unsigned, 'id::track_uid': unsigned,
            'id::track_type': track_type, 'id::is_enabled': unsigned, 'id::is_default': unsigned,
            'id::is_forced': unsigned, 'id::has_lacing': unsigned, 'id::default_duration': unsigned,
            'id::minimum_cache': unsigned, 'id::codec_delay': unsigned, 'id::seek_preroll': unsigned,
            'id::interlacing': unsigned, 'id::pixel_width': unsigned, 'id::pixel_height': unsigned,
            'id::display_width': unsigned, 'id::display_height': unsigned, 'id::display_unit': unsigned,
            'id::channels': unsigned, 'id::bit_depth': unsigned, 'id::cue_time': unsigned, 'id::cue_track': unsigned,
            'id::cue_cluster_position': unsigned, 'id::cue_relative_position': unsigned, 'id::cue_duration': unsigned,
            'id::file_uid': unsigned, 'id::edition_uid': unsigned, 'id::chapter_uid': unsigned,
            'id::chapter_start': unsigned, 'id::chapter_end': unsigned, 'id::target_level': unsigned,
            'id::target_track': unsigned, 'id::doc_type': text, 'id::title': text, 'id::muxing_app': text,
            'id::writing_app': text, 'id::name': text, 'id::language': text, 'id::language_tag': text,
            'id::codec': text, 'id::codec_name': text, 'id::file_description': text, 'id::file_name': text,
            'id::file_media_type': text, 'id::chapter_title': text, 'id::chapter_language': text,
            'id::target_type': text, 'id::tag_name': text, 'id::tag_language': text, 'id::tag_text': text,
            'id::duration': float, 'id::sample_rate': float, 'id::output_sample_rate': float,
            'id::track_time_scale': float, 'id::simple_block': block, 'id::block': block, 'id::crc32': crc,
            'id::reference_block': signed, 'id::discard_padding': signed, 'id::date': signed}
    instances:
      is_open_cluster:
        doc: Such a cluster ends at the next id of four bytes.
        value: size < 0 and id == id::cluster
        -hexv-hidden: true
  master:
    seq:
      - {id: elements, type: element, repeat: eos}
  unsigned:
    -hexv-summary: '{value}'
    seq:
      - id: value
        if: _io.size != 0
        type: {switch-on: _io.size, cases: {1: u1, 2: u2, 3: b24, 4: u4, 5: b40, 6: b48, 7: b56, _: u8}}
  track_type:
    -hexv-summary: '{value}'
    seq:
      - {id: padding, size: _io.size - 1, if: _io.size > 1}
      - {id: value, type: u1, enum: track_type}
  signed:
    -hexv-summary: '{value}'
    seq:
      - {id: value, size-eos: true, type: {switch-on: _io.size, cases: {1: s1, 2: s2, 4: s4, 8: s8}}}
  float:
    -hexv-summary: '{value}'
    seq:
      - {id: value, type: {switch-on: _io.size, cases: {4: f4, _: f8}}, if: _io.size != 0}
  text:
    -hexv-summary: '{value}'
    seq:
      - {id: value, type: strz, size-eos: true, encoding: UTF-8}
  block:
    -hexv-summary: 'track {track} at {time}'
    seq:
      - {id: track, -hexv-number: ebml}
      - {id: time, type: s2, doc: From the cluster's timestamp.}
      - {id: flags, type: u1, -hexv-flags: block_flags}
      - {id: data, size-eos: true}
  crc:
    -hexv-summary: '{value}'
    seq:
      - id: value
        type: u4le
        -hexv-format: hex
        -hexv-check:
          algo: crc32
          over: [{io: _parent._io, from: _parent.body._offset + 4, to: _parent._io.size}]
          if: _parent._offset == 0
enums:
  track_type: {1: video, 2: audio, 3: complex, 16: logo, 17: subtitle, 18: buttons, 32: control, 33: metadata}
  block_flags: {1: discardable, 2: lacing_bit_1, 4: lacing_bit_2, 8: invisible, 0x80: key_frame}
  id: {0x1a45dfa3: ebml, 0x18538067: segment, 0x114d9b74: seek_head, 0x4dbb: seek, 0x1549a966: info,
    0x1f43b675: cluster, 0xa0: block_group, 0x75a1: block_additions, 0xa6: block_more, 0x1654ae6b: tracks,
    0xae: track, 0xe0: video, 0xe1: audio, 0x55b0: color, 0x6d80: content_encodings, 0x6240: content_encoding,
    0x5034: content_compression, 0x1c53bb6b: cues, 0xbb: cue_point, 0xb7: cue_positions, 0x1941a469: attachments,
    0x61a7: attached_file, 0x1043a770: chapters, 0x45b9: edition, 0xb6: chapter, 0x80: chapter_display,
    0x1254c367: tags, 0x7373: tag, 0x63c0: targets, 0x67c8: simple_tag, 0x4286: ebml_version,
    0x42f7: ebml_read_version, 0x42f2: maximum_id_length, 0x42f3: maximum_size_length, 0x4287: doc_type_version,
    0x4285: doc_type_read_version, 0x53ac: seek_position, 0x2ad7b1: timestamp_scale, 0xe7: timestamp, 0xa7: position,
    0xab: previous_size, 0x9b: block_duration, 0xd7: track_number, 0x73c5: track_uid, 0x83: track_type,
    0xb9: is_enabled, 0x88: is_default, 0x55aa: is_forced, 0x9c: has_lacing, 0x23e383: default_duration,
    0x6de7: minimum_cache, 0x56aa: codec_delay, 0x56bb: seek_preroll, 0x9a: interlacing, 0xb0: pixel_width,
    0xba: pixel_height, 0x54b0: display_width, 0x54ba: display_height, 0x54b2: display_unit, 0x9f: channels,
    0x6264: bit_depth, 0xb3: cue_time, 0xf7: cue_track, 0xf1: cue_cluster_position, 0xf0: cue_relative_position,
    0xb2: cue_duration, 0x46ae: file_uid, 0x45bc: edition_uid, 0x73c4: chapter_uid, 0x91: chapter_start,
    0x92: chapter_end, 0x68ca: target_level, 0x63c5: target_track, 0x4282: doc_type, 0x7ba9: title,
    0x4d80: muxing_app, 0x5741: writing_app, 0x536e: name, 0x22b59c: language, 0x22b59d: language_tag, 0x86: codec,
    0x258688: codec_name, 0x467e: file_description, 0x466e: file_name, 0x4660: file_media_type, 0x85: chapter_title,
    0x437c: chapter_language, 0x63ca: target_type, 0x45a3: tag_name, 0x447a: tag_language, 0x4487: tag_text,
    0x4489: duration, 0xb5: sample_rate, 0x78b5: output_sample_rate, 0x23314f: track_time_scale, 0xa3: simple_block,
    0xa1: block, 0xbf: crc32, 0xfb: reference_block, 0x75a2: discard_padding, 0x4461: date, 0xec: void,
    0x53ab: seek_id, 0x73a4: segment_uuid, 0x63a2: codec_private, 0x465c: file_data, 0x4485: tag_bytes}
