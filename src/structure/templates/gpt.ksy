meta:
  id: gpt
  title: Disk with a GUID partition table
  file-extension: img
  endian: le
  imports: [mbr]
  -hexv-detect:
    - {at: 512, magic: 45 46 49 20 50 41 52 54 00 00 01 00}
    - {at: 4096, magic: 45 46 49 20 50 41 52 54 00 00 01 00}
doc-ref: UEFI Specification 2.10, section 5.3
-hexv-fixed: partitions are found by their sectors
seq:
  - {id: mbr, size: 512, type: mbr}
instances:
  sector_size: {value: '_io.u4be(512) != 0x45464920 and _io.u4be(4096) == 0x45464920 ? 4096 : 512'}
  primary: {pos: sector_size, type: header}
  backup: {pos: primary.other_sector * sector_size, type: header}
types:
  header:
    seq:
      - {id: signature, contents: EFI PART}
      - {id: revision, type: u4, -hexv-format: hex}
      - {id: size, type: u4, valid: {min: 92, max: _root.sector_size}}
      - {id: crc, type: u4, -hexv-format: hex, -hexv-check: {algo: crc32, over: [{from: _offset, size: size}]}}
      - {id: reserved, type: u4}
      - {id: own_sector, type: u8}
      - {id: other_sector, type: u8, doc: That of the other copy of this header.}
      - {id: first_usable_sector, type: u8}
      - {id: last_usable_sector, type: u8}
      - {id: disk_id, size: 16, -hexv-format: guid}
      - {id: partitions_sector, type: u8}
      - {id: partition_count, type: u4}
      - {id: partition_size, type: u4, valid: {min: 128}}
      - id: partitions_crc
        type: u4
        -hexv-format: hex
        -hexv-check: {algo: crc32, over: [{from: partitions_sector * _root.sector_size, size: partition_count * partition_size}]}
    instances:
      partitions:
        pos: partitions_sector * _root.sector_size
        size: partition_size
        type: partition
        repeat: expr
        repeat-expr: partition_count
  partition:
    -hexv-summary: '{kind}, {name}'
    seq:
      - {id: type, size: 16, -hexv-format: guid}
      - {id: id, size: 16, -hexv-format: guid}
      - {id: first_sector, type: u8}
      - {id: last_sector, type: u8}
      - {id: attributes, type: u8, -hexv-flags: attributes}
      - {id: name, type: strz, size: 72, encoding: UTF-16LE}
    instances:
      kind: {value: _io.u4le(0), enum: kind, doc: The type as known by its first four bytes.}
enums:
  attributes: {1: required, 2: no_block_io, 4: legacy_bootable, 0x1000000000000000: read_only,
    0x4000000000000000: hidden, 0x8000000000000000: no_automount}
  kind: {0: unused, 0xc12a7328: efi_system, 0x21686148: bios_boot, 0xe3c9e316: microsoft_reserved,
    0xebd0a0a2: microsoft_data, 0xde94bba4: windows_recovery, 0x0fc63daf: linux, 0x0657fd6d: linux_swap,
    0xe6d6d379: linux_lvm, 0xa19d880f: linux_raid, 0x933ac7e1: linux_home, 0x4f68bce3: linux_root_x86_64,
    0xb921b045: linux_root_aarch64, 0xbc13c2ff: linux_boot, 0x48465300: apple_hfs, 0x7c3457ef: apple_apfs}
