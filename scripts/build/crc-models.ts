// The names and parameters of the RevEng catalogue's CRCs, from js-crc.
import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import type { CatalogueEntry } from '../../src/analysis/checksums/crc-catalogue.js';
import { describeCrc } from '../../src/analysis/checksums/crc.js';

/** A number of over 32 bits is a list of words. */
type Words = number | number[];

interface Model {
  name: string;
  alias?: string[];
  width: number;
  poly: Words;
  init: Words;
  refin: boolean;
  refout: boolean;
  xorout: Words;
}

const joined = (words: Words): bigint =>
  [words].flat().reduce((high, word) => (high << 32n) + BigInt(word), 0n);

export default function crcModels(): string {
  // The package exports only finished functions, so its list is run against a stand-in that keeps the parameters.
  const models: Model[] = [];
  runInNewContext(readFileSync('node_modules/js-crc/src/models.js', 'utf8'), {
    module: { exports: {} },
    process,
    global: {},
    require: () => ({ createModel: (model: Model) => models.push(model) }),
  });
  if (models.length === 0) throw new Error('js-crc no longer lists its models in the same way');
  return JSON.stringify(
    models.map(({ name, alias = [], poly, init, xorout, ...rest }): CatalogueEntry => ({
      names: [name, ...alias],
      parameters: describeCrc({ ...rest, poly: joined(poly), init: joined(init), xorout: joined(xorout) }),
    })),
  );
}
