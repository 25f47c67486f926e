// Packet captures of any size, with right checksums.
import { closeSync, openSync, writeSync } from 'node:fs';

const HEADER = Buffer.from('d4c3b2a1020004000000000000000000ffff000001000000', 'hex');
const PAYLOAD_SIZES = [0, 1460, 0, 512, 1460, 64, 1460, 200];
const PACKETS_PER_BLOCK = 1000;

function internetSum(bytes: Buffer) {
  let sum = 0;
  for (let i = 0; i < bytes.length; i += 2) sum += bytes.readUInt16BE(i);
  return 0xffff - (sum % 0xffff || 0xffff);
}

/** Ethernet, IPv4, and TCP or now and then UDP. */
function record(index: number) {
  const isUdp = index % 8 === 5;
  const body = Buffer.alloc((isUdp ? 8 : 20) + PAYLOAD_SIZES[index % 8], index);
  body.writeUInt16BE(40_000 + index, 0);
  body.writeUInt16BE(50_000, 2);
  if (isUdp) body.writeUInt32BE(body.length << 16, 4);
  else body.write('5010ffff00000000', 12, 'hex');
  const ip = Buffer.from('4500000000004000400000000a0000010a000002', 'hex');
  ip.writeUInt16BE(ip.length + body.length, 2);
  ip[9] = isUdp ? 17 : 6;
  ip.writeUInt16BE(internetSum(ip), 10);
  const pseudoHeader = Buffer.of(...ip.subarray(12), 0, ip[9], body.length >> 8, body.length);
  body.writeUInt16BE(internetSum(Buffer.concat([pseudoHeader, body])) || 0xffff, isUdp ? 6 : 16);
  const frame = Buffer.concat([Buffer.from('0200000000020200000000010800', 'hex'), ip, body]);
  const header = Buffer.alloc(16);
  [1_700_000_000 + index, index, frame.length, frame.length].forEach((n, i) =>
    header.writeUInt32LE(n, 4 * i),
  );
  return Buffer.concat([header, frame]);
}

/** Writes a capture of at least `size` bytes, and returns how many packets it has. */
export function writeCapture(path: string, size: number) {
  const block = Buffer.concat(Array.from({ length: PACKETS_PER_BLOCK }, (_, i) => record(i)));
  const blocks = Math.ceil(size / block.length);
  const fd = openSync(path, 'w');
  writeSync(fd, HEADER);
  for (let i = 0; i < blocks; i++) writeSync(fd, block);
  closeSync(fd);
  return blocks * PACKETS_PER_BLOCK;
}
