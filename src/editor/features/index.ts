import { Registry } from '../core/registry.js';
import { characters } from './characters/index.js';
import { checksums } from './checksums/index.js';
import { clipboard } from './clipboard/index.js';
import { code } from './code/index.js';
import { compare } from './compare/index.js';
import { editing } from './editing/index.js';
import { files } from './files/index.js';
import { findings } from './findings/index.js';
import { general } from './general/index.js';
import { highlights } from './highlights/index.js';
import { image } from './image/index.js';
import { inspector } from './inspector/index.js';
import { movement } from './movement/index.js';
import { overview } from './overview/index.js';
import { pipe } from './pipe/index.js';
import { recovery } from './recovery/index.js';
import { repairing } from './repair/index.js';
import { search } from './search/index.js';
import { selection } from './selection/index.js';
import { strings } from './strings/index.js';
import { structure } from './structure/index.js';
import { suspicious } from './suspicious/index.js';
import { tables } from './tables/index.js';
import { transform } from './transform/index.js';

/** Every feature. The help lists them in this order, and a later one's marks go on top of an earlier one's. */
export const REGISTRY = new Registry([
  movement,
  editing,
  files,
  recovery,
  pipe,
  selection,
  clipboard,
  transform,
  structure,
  code,
  highlights,
  search,
  findings,
  inspector,
  tables,
  suspicious,
  characters,
  checksums,
  repairing,
  strings,
  overview,
  image,
  compare,
  general,
]);
