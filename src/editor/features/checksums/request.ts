// The argument that :sum, :checksum and :identify share.
import type { Algorithm } from '../../../analysis/checksums/algorithm.js';
import { findAlgorithm } from '../../../analysis/checksums/index.js';
import type { Range } from '../../../bytes/source.js';
import { ENDIANS, OWN_BYTES, type Endian, type OwnBytes } from '../../../notation/checksum.js';
import { parseFill } from '../../../notation/fill.js';
import { HexvError } from '../../../support/errors.js';
import { parseChoice } from '../../../support/suggest.js';
import type { EditorState } from '../../core/state.js';
import { parsePositions } from './positions.js';

export interface Request {
  algorithm?: Algorithm;
  endian?: Endian;
  range?: Range;
  own?: OwnBytes;
  fill?: number;
}

/** Reads `[NAME] [le|be] [RANGE] [--own HOW] [--fill BYTE]`, in any order. A CRC's parameters are several words. */
export function parseRequest(state: EditorState, argument: string): Request {
  const request: Request = {};
  const names: string[] = [];
  for (const [word, flag, value] of argument.matchAll(
    /(--own|--fill|--endian)(?:=|\s*)(\S*)|(?:"[^"]*"|\S)+/g,
  )) {
    if (flag === '--own') request.own = parseChoice('value', value, OWN_BYTES);
    else if (flag === '--fill') request.fill = parseFill(value);
    else if (flag || /^[lb]e$/i.test(word))
      request.endian = parseChoice('byte order', value ?? word, ENDIANS);
    else if (!/\.\.|:/.test(word)) names.push(word);
    else if (request.range) throw new HexvError('a checksum covers one range');
    else request.range = parsePositions(state, word);
  }
  if (names.length > 1 && !names[0].includes('='))
    throw new HexvError(`expected le, be, a range such as 0..0x100, --own or --fill, not "${names[1]}"`);
  return { ...request, algorithm: names.length > 0 ? findAlgorithm(names.join(' ')) : undefined };
}
