import { deflateSync } from 'node:zlib';
import crc from 'js-crc';
import { hex } from './sandbox.js';

function chunk(type: string, body: Buffer) {
  const typed = Buffer.concat([Buffer.from(type), body]);
  const words = Buffer.alloc(8);
  words.writeUInt32BE(body.length);
  words.write(crc.crc32(typed), 4, 'hex');
  return Buffer.concat([words.subarray(0, 4), typed, words.subarray(4)]);
}

/** A PNG of one row, with a title. */
export function png({ width = 1, title = 'Old', depthAndColour = '08 00', pixels = hex('00 ff') } = {}) {
  const header = hex(`${width.toString(16).padStart(8, '0')} 00000001 ${depthAndColour} 00 00 00`);
  return Buffer.concat([
    hex('89504e47 0d0a1a0a'),
    chunk('IHDR', header),
    chunk('tEXt', Buffer.from(`Title\0${title}`)),
    chunk('IDAT', deflateSync(pixels)),
    chunk('IEND', hex('')),
  ]);
}
