// The words that describe a stored checksum, in the shell, in the editor and in what is remembered.

export const ENDIANS = ['le', 'be'] as const;
export type Endian = (typeof ENDIANS)[number];

/** How a checksum's own bytes count when they lie within its range. */
export const OWN_BYTES = ['skip', 'zero', 'ff'] as const;
export type OwnBytes = (typeof OWN_BYTES)[number];

/** The names to offer as completions. */
export const USUAL_CHECKSUMS = [
  'crc32',
  'crc32c',
  'stm32',
  'crc-16/modbus',
  'crc-16/xmodem',
  'crc-16/ccitt-false',
  'adler32',
  'sum8',
  'sum16',
  'xor8',
  'md5',
  'sha1',
  'sha256',
] as const;
