// Models of the layouts of other programs, for those that the tests cannot run, and for tests that need many dumps.

const digits = (value: number, width: number) => value.toString(16).padStart(width, '0');
const pairs = (row: Buffer) => [...row].map((byte) => digits(byte, 2));
const dots = (row: Buffer) => row.toString('latin1').replace(/[^ -~]/g, '.');
const latin1 = (row: Buffer) => row.toString('latin1').replace(/[^ -~\xa0-\xff]/g, '.');
const bits = (row: Buffer) => [...row].map((byte) => byte.toString(2).padStart(8, '0')).join(' ');
const upper = (row: Buffer) => pairs(row).join(' ').toUpperCase();

function groups(row: Buffer, size: number, isReversed = false) {
  return Array.from({ length: Math.ceil(row.length / size) }, (_, index) => {
    const group = pairs(row.subarray(index * size, (index + 1) * size));
    return isReversed
      ? group
          .reverse()
          .join('')
          .padStart(2 * size)
      : group.join('');
  }).join(' ');
}

/** Single bytes, with `middle` after the eighth. */
const halves = (row: Buffer, middle: string) =>
  [row.subarray(0, 8), row.subarray(8)]
    .map((half) => pairs(half).join(' '))
    .filter(Boolean)
    .join(middle);

function printer(
  before: string,
  row: (bytes: Buffer, offset: number) => string,
  after?: (size: number) => string,
) {
  return (bytes: Buffer) => {
    let text = before;
    for (let offset = 0; offset < bytes.length; offset += 16)
      text += `${row(bytes.subarray(offset, offset + 16), offset)}\n`;
    return text + (after?.(bytes.length) ?? '');
  };
}

const RULER = upper(Buffer.from([...Array(16).keys()]));

export const PRINTERS: Record<string, (bytes: Buffer) => string> = {
  xxd: printer('', (row, at) => `${digits(at, 8)}: ${groups(row, 2).padEnd(41)}${dots(row)}`),
  'xxd -e': printer('', (row, at) => `${digits(at, 8)}: ${groups(row, 4, true).padEnd(37)}${dots(row)}`),
  'xxd -b': printer('', (row, at) => `${digits(at, 8)}: ${bits(row).padEnd(145)}${dots(row)}`),
  'xxd in colour': printer(
    '',
    (row, at) => `${digits(at, 8)}: \x1b[1;32m${groups(row, 2).padEnd(41)}\x1b[0m${dots(row)}`,
  ),
  'xxd -d': printer(
    '',
    (row, at) => `${String(at).padStart(8, '0')}: ${groups(row, 2).padEnd(41)}${dots(row)}`,
  ),
  'hexdump -C': printer(
    '',
    (row, at) => `${digits(at, 8)}  ${halves(row, '  ').padEnd(50)}|${dots(row)}|`,
    (size) => `${digits(size, 8)}\n`,
  ),
  hexdump: printer(
    '',
    (row, at) =>
      `${digits(at, 7)} ${groups(Buffer.concat([row], row.length + (row.length % 2)), 2, true).padEnd(39)}`,
    (size) => `${digits(size, 7)}\n`,
  ),
  hexv: printer(
    '',
    (row, at) => `${digits(at, 8)}  ${halves(row, '  ').padEnd(49)}│${latin1(row).padEnd(17)}│`,
  ),
  hexyl: printer(
    '',
    (row, at) => `│${digits(at, 8)}│ ${halves(row, ' ┊ ').padEnd(50)}│${dots(row).replaceAll('.', '×')}│`,
  ),
  tcpdump: printer(
    '12:00:00.000001 IP 192.0.2.1 > 192.0.2.2: UDP\n',
    (row, at) => `\t0x${digits(at, 4)}:  ${groups(row, 2).padEnd(41)}${dots(row).replaceAll(' ', '.')}`,
  ),
  "Wireshark's window": printer(
    '',
    (row, at) =>
      `${digits(at, 4)}   ${halves(row, '  ').padEnd(51)}${dots(row).replace(/^.{8}/, '$& ').replaceAll('.', '·')}`,
  ),
  lldb: printer(
    '(lldb) memory read 0x7ffeefbff5c0\n',
    (row, at) => `0x${digits(0x7ffeefbff5c0 + at, 8)}: ${pairs(row).join(' ').padEnd(49)}${dots(row)}`,
    () => '(lldb) ',
  ),
  'PowerShell 5': printer(
    `PS C:\\> Format-Hex f\n\n\n           Path: C:\\f\n\n           ${RULER}\n\n`,
    (row, at) => `${digits(at, 8).toUpperCase()}   ${upper(row).padEnd(49)}${latin1(row).padEnd(16)}`,
  ),
  'PowerShell 7': printer(
    `\n   Label: C:\\f\n\n          Offset Bytes${' '.repeat(43)}Ascii\n${' '.repeat(17)}${RULER}\n          ------ ${'-'.repeat(47)} -----\n`,
    (row, at) => {
      const text = row
        .toString('latin1')
        .replaceAll('\0', ' ')
        .replace(/[^ -~\xa0-\xff]/g, '\ufffd');
      return `${digits(at, 16).toUpperCase()} ${upper(row).padEnd(48)}${text.replace(/^(.{13}).{2,}/, '$1…')}`;
    },
  ),
  certutil: printer('', (row, at) => `${digits(at, 4)}\t${halves(row, '  ').padEnd(51)}${dots(row)}`),
  'certutil -dump': printer(
    '',
    (row, at) => `    ${digits(at, 4)}  ${halves(row, '  ').padEnd(51)}${dots(row)}`,
    () => 'CertUtil: -dump command completed successfully.\n',
  ),
  WinDbg: printer(
    '0: kd> db rsp\n',
    (row, at) => `fffff803\`${digits(0x7621a2f3 + at, 8)}  ${halves(row, '-').padEnd(49)}${dots(row)}`,
    () => '0:000> ',
  ),
  'U-Boot': printer(
    '=> md.b 80000000\n',
    (row, at) => `${digits(0x80000000 + at, 8)}: ${pairs(row).join(' ').padEnd(51)}${dots(row)}`,
    () => '=> ',
  ),
  radare2: printer(
    '[0x00001140]> px\n- offset -   0 1  2 3  4 5  6 7  8 9  A B  C D  E F  0123456789ABCDEF\n',
    (row, at) => `0x${digits(0x1140 + at, 8)}  ${groups(row, 2).padEnd(41)}${dots(row)}`,
  ),
  HxD: printer(
    `Offset(h) ${RULER}\n\n`,
    (row, at) => `${digits(at, 8).toUpperCase()}  ${upper(row).padEnd(49)}${latin1(row)}`,
  ),
  openssl: printer(
    'read from 0x55d0 [0x55e0] (5 bytes => 5 (0x5))\n',
    (row, at) =>
      `${digits(at, 4)} - ${(halves(row, '-') + (row.length === 8 ? '-' : '')).padEnd(50)}${dots(row)}`,
  ),
};
