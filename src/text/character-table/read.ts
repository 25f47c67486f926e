import { isUtf8 } from 'node:buffer';
import { resolve } from 'node:path';
import { HexvError } from '../../support/errors.js';
import { rememberLast } from '../../support/memo.js';
import { loadPackage } from '../../support/packages.js';
import { readSavedText } from '../saved-text.js';
import { CharacterTable } from './table.js';

/** Text in another old encoding may be valid Shift-JIS too, but then it has no kana or full-width letters. */
const KANA_OR_FULL_WIDTH = /[\u3041-\u30ff\uff01-\uff5e]/;

function contentOf(path: string): string {
  const bytes = readSavedText(path);
  if (isUtf8(bytes)) return bytes.toString();
  const japanese = loadPackage('iconv-lite').decode(bytes, 'cp932');
  if (!japanese.includes('\ufffd') && KANA_OR_FULL_WIDTH.test(japanese)) return japanese;
  throw new HexvError(`${path}: it is not UTF-8, UTF-16 or Shift-JIS; save it as UTF-8`);
}

const tableOf = rememberLast((path: string, content: string) => new CharacterTable(path, content));

export const isTablePath = (name: string): boolean => /\.tbl$/i.test(name);

/** Reads the file each time, since a table is often edited while it is in use. */
export function readTable(path: string): CharacterTable {
  return tableOf(resolve(path), contentOf(path));
}
