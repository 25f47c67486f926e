// Writes firmware records in the plainest way, as a model that shares no code with hexv.

type Data = string | readonly number[] | Uint8Array;

const digits = (bytes: number[]) => Buffer.from(bytes).toString('hex').toUpperCase();
const sum = (bytes: number[]) => bytes.reduce((total, byte) => total + byte, 0);
const bytesOf = (data: Data) => [...(typeof data === 'string' ? Buffer.from(data) : data)];

export function ihex(type: number, address: number, data: Data = []) {
  const bytes = [bytesOf(data).length, address >> 8, address & 255, type, ...bytesOf(data)];
  return `:${digits([...bytes, -sum(bytes) & 255])}`;
}

export function srec(type: number, address: number, data: Data = []) {
  const width = [2, 2, 3, 4, 0, 2, 3, 4, 3, 2][type];
  const place = [24, 16, 8, 0].slice(-width).map((shift) => (address >>> shift) & 255);
  const bytes = [width + bytesOf(data).length + 1, ...place, ...bytesOf(data)];
  return `S${type}${digits([...bytes, ~sum(bytes) & 255])}`;
}
