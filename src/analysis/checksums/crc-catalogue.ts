import { HexvError } from '../../support/errors.js';
import { readBundled } from '../../support/packages.js';
import { inWords, type Algorithm } from './algorithm.js';
import { crcAlgorithm, describeCrc, withZlib, type CrcModel } from './crc.js';

/** A model as the build stores it, with its numbers as text. */
export interface CatalogueEntry {
  readonly names: readonly string[];
  readonly parameters: string;
}

const WIDEST = 128;
const PARAMETERS = ['width', 'poly', 'init', 'refin', 'refout', 'xorout'];
/** The rest of a line copied from the catalogue. */
const IGNORED = ['check', 'residue', 'name'];

/** Reads `width=16 poly=0x1021 init=0xffff refin=false refout=false xorout=0`. */
function parseModel(text: string): CrcModel {
  const given = new Map<string, string>();
  for (const word of text.toLowerCase().match(/(?:"[^"]*"|[^\s,])+/g) ?? []) {
    const [key, value = ''] = word.split('=');
    if (![...PARAMETERS, ...IGNORED].includes(key))
      throw new HexvError(`a CRC has the parameters ${PARAMETERS.join(', ')}, but not "${key}"`);
    given.set(key, value);
  }
  const read = (key: string, form: RegExp, what: string): string => {
    const value = given.get(key) ?? '';
    if (!form.test(value)) throw new HexvError(`the CRC needs ${key}=, with ${what}`);
    return value;
  };
  const width = Number(read('width', /^\d+$/, 'a number of bits'));
  if (width < 1 || width > WIDEST) throw new HexvError(`a CRC's width is 1 to ${WIDEST}`);
  const number = (key: string): bigint => {
    const value = BigInt(read(key, /^(?:0|0x[\da-f]+)$/, '0x and hex digits'));
    if (value >> BigInt(width)) throw new HexvError(`the CRC's ${key} has more than ${width} bits`);
    return value;
  };
  const flag = (key: string): boolean => read(key, /^(?:true|false)$/, 'true or false') === 'true';
  return {
    width,
    poly: number('poly'),
    init: number('init'),
    refin: flag('refin'),
    refout: flag('refout'),
    xorout: number('xorout'),
  };
}

/** A CRC that is named by its parameters. */
export function customCrc(parameters: string): Algorithm {
  const model = parseModel(parameters);
  return crcAlgorithm(describeCrc(model), model);
}

/** Several CRCs differ from each other only in their first and last values, and in being reflected. */
function onEthernetPolynomial(name: string, init: bigint, xorout: bigint, isReflected = false): Algorithm {
  return crcAlgorithm(name, {
    width: 32,
    poly: 0x04c11db7n,
    init,
    refin: isReflected,
    refout: isReflected,
    xorout,
  });
}

const ONES = 0xffffffffn;

function stm32(): Algorithm {
  const bytewise = onEthernetPolynomial('stm32', ONES, 0n);
  const { scanner } = bytewise;
  return {
    ...bytewise,
    aliases: ['crc32-stm32'],
    description: "STM32's CRC unit: CRC-32/MPEG-2 of little-endian words",
    wordSize: 4,
    create() {
      const crc = bytewise.create();
      const words = inWords(4, (bytes) => crc.update(bytes.swap32()));
      const digest = (): Buffer => {
        if (words.rest().length === 0) return crc.digest();
        throw new HexvError(
          `stm32 takes whole words of 4 bytes, but the input has ${words.rest().length} over`,
        );
      };
      return { update: words.update, digest };
    },
    scanner:
      scanner &&
      ((value, backwards) => {
        const scan = scanner(value, backwards);
        return (bytes, onMatch) => {
          const over = bytes.length % 4;
          const words = Buffer.from(
            backwards ? bytes.subarray(over) : bytes.subarray(0, bytes.length - over),
          );
          scan(words.swap32(), (count) => count % 4 === 0 && onMatch(count));
        };
      }),
  };
}

function cksum(): Algorithm {
  const plain = onEthernetPolynomial('cksum', 0n, ONES);
  return {
    name: 'cksum',
    description: 'the cksum command: CRC-32/CKSUM of the bytes and their count',
    bits: 32,
    create() {
      const crc = plain.create();
      let length = 0;
      return {
        update: (bytes) => ((length += bytes.length), crc.update(bytes)),
        digest() {
          for (; length > 0; length = Math.floor(length / 256)) crc.update(Uint8Array.of(length % 256));
          return crc.digest();
        },
      };
    },
  };
}

/** Those that need no catalogue. */
export const COMMON_CRCS: readonly Algorithm[] = [
  {
    ...withZlib(onEthernetPolynomial('crc32', ONES, ONES, true)),
    aliases: ['CRC-32/ISO-HDLC', 'CRC-32/ADCCP', 'CRC-32/V-42', 'CRC-32/XZ', 'PKZIP'],
  },
  stm32(),
  cksum(),
  onEthernetPolynomial('crc32-ogg', 0n, 0n),
];

let catalogue: Algorithm[] | undefined;

/** The other CRCs of the RevEng catalogue. */
export function crcCatalogue(): Algorithm[] {
  return (catalogue ??= (JSON.parse(readBundled('crc-models.json').toString()) as CatalogueEntry[])
    .filter(({ names }) => !names.includes('CRC-32'))
    // Here cksum means what the command of that name gives.
    .map(({ names: [name, ...aliases], parameters }) =>
      crcAlgorithm(
        name,
        parseModel(parameters),
        aliases.filter((alias) => alias !== 'CKSUM'),
      ),
    ));
}
