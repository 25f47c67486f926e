import type { ShownImage } from '../../../editor/core/content.js';
import { readShownImage } from '../../../editor/features/image/read.js';
import { parseCount } from '../../../notation/number.js';
import { contentOf, STANDARD_INPUT, type OpenFile } from '../../../storage/open-file.js';
import { imageOf } from '../../io/image-input.js';
import { openWhole } from '../../io/whole-file.js';
import type { Options } from './command.js';

/** Opens a file for the editor as --image or --base says. A pipe is first read to its end. */
export function openAsImage(path: string, options: Options): { file: OpenFile; image: ShownImage } {
  const whole = openWhole(path);
  const file = whole.file ?? { name: path === '-' ? STANDARD_INPUT : path, source: whole.content };
  const image = imageOf(contentOf(file), file.name, { ...options, isQuiet: true });
  const base = options.base === undefined ? undefined : parseCount(options.base);
  const reread: ShownImage['reread'] = (content, changes) =>
    readShownImage(content, { ...options, base, ...changes });
  return { file, image: { ...image, reread } };
}
