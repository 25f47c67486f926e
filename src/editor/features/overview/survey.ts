// Samples the file in the background, for its type and for the overview strip.
import { textureOf, type Texture } from '../../../analysis/texture.js';
import { PagedFile } from '../../../bytes/paged-file.js';
import type { PieceTree } from '../../../bytes/piece-tree.js';
import { salvage } from '../../../bytes/salvage.js';
import { nextTurn } from '../../../support/job.js';
import { isSameList } from '../../../support/memo.js';
import { loadPackage } from '../../../support/packages.js';
import { clamp, KiB, roundDown } from '../../../support/units.js';
import type { BufferScope } from '../../core/buffer-scope.js';
import { Field } from '../../core/field.js';
import { FeatureSetting, ON_OFF } from '../../core/settings.js';
import type { EditorState } from '../../core/state.js';

const SAMPLES = 256;
const SAMPLE_SIZE = KiB;
/** All that file-type looks at, for most types. */
const HEAD_SIZE = 4100;
/** The first survey lets Ink load and draw the rest of the screen first. */
const AT_START_MS = 30;
const AFTER_EDIT_MS = 500;

export const overviewSetting = new FeatureSetting('overview', 'show the overview strip', ON_OFF, true);

/** Samples taken at even steps through the document. */
export const textures = new Field<readonly Texture[]>({ initial: [] });
export const fileType = new Field<string | undefined>({ initial: undefined });

/** Waits for the disk on another thread first, so that no key waits for a seek. */
async function sample(document: PieceTree, from: number, size: number): Promise<Uint8Array> {
  const to = Math.min(document.size, from + size);
  const [piece] = document.pieces(from, to);
  await (piece?.source instanceof PagedFile ? piece.source.prefetch(piece.start, to - from) : nextTurn());
  return salvage(document, from, to).bytes;
}

async function typeOf(document: PieceTree): Promise<string | undefined> {
  const head = await sample(document, 0, HEAD_SIZE);
  // A damaged header is no type, and no error either.
  const type = await loadPackage('file-type')
    .fileTypeFromBuffer(head)
    .catch(() => undefined);
  return type?.ext.toUpperCase();
}

/** A survey runs to its end before the next starts, so that a pipe which keeps growing still gets one. */
export function keepSurveyed(scope: BufferScope): void {
  let timer: NodeJS.Timeout | undefined;
  let surveyed: unknown[] = [];
  const inputsOf = ({ buffer, settings }: EditorState): unknown[] => [
    buffer.document,
    buffer.segmenter,
    overviewSetting.get(settings),
  ];

  const survey = async (): Promise<void> => {
    const { buffer, settings } = scope.state;
    const { document, segmenter } = buffer;
    surveyed = inputsOf(scope.state);
    const type = await typeOf(document);
    scope.update((state) => fileType.set(state, type));
    const samples: Texture[] = [];
    const count = overviewSetting.get(settings) ? Math.min(SAMPLES, Math.ceil(document.size / 64)) : 0;
    for (let index = 0; index < count; index++) {
      const middle = Math.floor((document.size * (index + 0.5)) / count);
      const from = roundDown(clamp(middle - SAMPLE_SIZE / 2, 0, document.size - SAMPLE_SIZE), 4);
      samples.push(textureOf(await sample(document, from, SAMPLE_SIZE), segmenter.encoding));
    }
    timer = undefined;
    scope.update((state) => textures.set(state, samples));
  };
  scope.observe((state) => {
    if (!isSameList(inputsOf(state), surveyed)) timer ??= setTimeout(survey, AFTER_EDIT_MS);
  });
  scope.onClose(() => clearTimeout(timer));
  timer = setTimeout(survey, AT_START_MS);
}
