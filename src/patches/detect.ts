import { HexvError } from '../support/errors.js';

/** How many of a patch's first bytes tell its format. */
export const MAGIC_LENGTH = 8;

const MAGIC = { IPS: 'PATCH', BPS: 'BPS1', UPS: 'UPS1', VCDIFF: '\xd6\xc3\xc4' } as const;

export type PatchFormat = keyof typeof MAGIC;

const ARCHIVES = {
  'PK\x03\x04': 'ZIP',
  '7z\xbc\xaf': '7z',
  'Rar!': 'RAR',
  '\x1f\x8b': 'gzip',
  '\xfd7zXZ': 'xz',
};
const UNSUPPORTED = {
  IPS32: 'IPS32',
  PPF: 'PPF',
  APS1: 'APS',
  NINJA: 'NINJA',
  BSDIFF: 'bsdiff',
  '%XD': 'xdelta 1',
};

/** The format of a patch, or undefined if it may be a script of hexv's own. */
export function formatOf(name: string, start: Buffer): PatchFormat | undefined {
  const head = start.toString('latin1');
  const among = (kinds: Record<string, string>): string | undefined =>
    Object.entries(kinds).find(([magic]) => head.startsWith(magic))?.[1];
  if (among(ARCHIVES))
    throw new HexvError(`${name}: it is packed with ${among(ARCHIVES)}; unpack the patch first`);
  if (among(UNSUPPORTED)) {
    throw new HexvError(
      `${name}: its format is ${among(UNSUPPORTED)}; hexv applies IPS, BPS, UPS, VCDIFF and its own scripts`,
    );
  }
  return (Object.keys(MAGIC) as PatchFormat[]).find((format) => head.startsWith(MAGIC[format]));
}
