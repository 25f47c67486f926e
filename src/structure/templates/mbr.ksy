meta:
  id: mbr
  title: Disk with a master boot record
  file-extension: img
  endian: le
  -hexv-detect:
    - at: 510
      magic: 55 aa
      if: >-
        (_io.u1(446) | _io.u1(462) | _io.u1(478) | _io.u1(494)) & 0x7f == 0
        and _io.u1(450) + _io.u1(466) + _io.u1(482) + _io.u1(498) != 0
doc: Sectors are taken to have 512 bytes.
doc-ref: UEFI Specification 2.10, section 5.2
-hexv-fixed: partitions are found by their sectors
seq:
  - {id: boot_code, size: 440}
  - {id: disk_id, type: u4, -hexv-format: hex}
  - {id: reserved, type: u2}
  - {id: partitions, type: 'partition(0, 0)', repeat: expr, repeat-expr: 4}
  - &signature {id: signature, contents: [0x55, 0xaa]}
types:
  partition:
    -hexv-summary: '{type}, {type == type::empty ? "" : sector_count.to_s + " sectors at"} {start}'
    params:
      - {id: base, type: u4, doc: The sector that first_sector counts from.}
      - {id: extended_start, type: u4}
    seq:
      - {id: status, type: u1, enum: status, valid: {in-enum: true}}
      - {id: first, type: position}
      - {id: type, type: u1, enum: type}
      - {id: last, type: position}
      - {id: first_sector, type: u4}
      - {id: sector_count, type: u4}
    instances:
      start: {value: base + first_sector, if: 'type != type::empty', doc: Counted from the start of the disk.}
      extended:
        pos: start * 512
        type: 'extended_record(start, extended_start == 0 ? start : extended_start)'
        # A copy of the first sector alone is common, and is not damaged.
        if: (type == type::extended or type == type::extended_lba or type == type::linux_extended) and _io.size > 512
  extended_record:
    params:
      - {id: start, type: u4}
      - {id: extended_start, type: u4}
    seq:
      - {id: unused, size: 446}
      - {id: partition, type: 'partition(start, extended_start)'}
      - {id: next, type: 'partition(extended_start, extended_start)'}
      - {id: unused_entries, size: 32}
      - *signature
  position:
    -hexv-summary: '{cylinder_high * 256 + cylinder_low}/{head}/{sector}'
    seq:
      - {id: head, type: u1}
      - {id: cylinder_high, type: b2}
      - {id: sector, type: b6}
      - {id: cylinder_low, type: u1}
enums:
  status: {0: inactive, 0x80: bootable}
  type: {0: empty, 1: fat12, 4: fat16_small, 5: extended, 6: fat16, 7: ntfs_or_exfat, 0xb: fat32, 0xc: fat32_lba,
    0xe: fat16_lba, 0xf: extended_lba, 0x27: windows_recovery, 0x82: linux_swap, 0x83: linux, 0x85: linux_extended,
    0x8e: linux_lvm, 0xa5: freebsd, 0xa6: openbsd, 0xa9: netbsd, 0xaf: hfs, 0xee: gpt_protective, 0xef: efi_system,
    0xfd: linux_raid}
