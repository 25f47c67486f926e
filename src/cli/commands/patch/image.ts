import type { PieceTree } from '../../../bytes/piece-tree.js';
import { readRange } from '../../../bytes/source.js';
import { planImageEdits, planImageScript, type ImagePlan } from '../../../patches/plan-image.js';
import type { PatchScript } from '../../../storage/patch-script.js';
import { imageOf } from '../../io/image-input.js';
import { encodingFor } from '../../options/text.js';
import type { Options } from './command.js';

/** Plans `patch --image` or `patch --base`. */
export function planImage(
  file: PieceTree,
  [path, ...pairs]: readonly string[],
  options: Options,
  script?: PatchScript,
): ImagePlan {
  const image = imageOf(file, path, options);
  const encoding = encodingFor(options, { head: () => readRange(image.content, 0, 4) });
  return script ? planImageScript(image, script) : planImageEdits(image, pairs, options, encoding);
}
