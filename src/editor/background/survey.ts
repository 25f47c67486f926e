import { textureOf, type Texture } from '../../analysis/texture.js';
import { PagedFile } from '../../bytes/paged-file.js';
import type { PieceTree } from '../../bytes/piece-tree.js';
import { salvage } from '../../bytes/salvage.js';
import { nextTurn } from '../../support/job.js';
import { loadPackage } from '../../support/packages.js';
import { clamp, KiB, roundDown } from '../../support/units.js';
import type { Session } from '../session.js';
import type { EditorState } from '../state.js';

const SAMPLES = 256;
const SAMPLE_SIZE = KiB;
/** All that file-type looks at, for most types. */
const HEAD_SIZE = 4100;
const AFTER_EDIT_MS = 500;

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

/** Keeps the file's type and the samples behind the overview strip up to date. */
export function survey(session: Session): void {
  let timer: NodeJS.Timeout | undefined;
  const subjectsOf = ({ document, segmenter, settings }: EditorState): unknown[] => [
    document,
    segmenter,
    settings.overview,
  ];

  const run = async (): Promise<void> => {
    const before = subjectsOf(session.state);
    const { document, segmenter, settings } = session.state;
    const fileType = await typeOf(document);
    session.perform((state) => (state.fileType === fileType ? state : { ...state, fileType }));
    const textures: Texture[] = [];
    const count = settings.overview ? Math.min(SAMPLES, Math.ceil(document.size / 64)) : 0;
    for (let index = 0; index < count; index++) {
      const middle = Math.floor((document.size * (index + 0.5)) / count);
      const from = roundDown(clamp(middle - SAMPLE_SIZE / 2, 0, document.size - SAMPLE_SIZE), 4);
      textures.push(textureOf(await sample(document, from, SAMPLE_SIZE), segmenter.encoding));
    }
    session.perform((state) => ({ ...state, textures }));
    timer = undefined;
    schedule(before);
  };
  const schedule = (before: unknown[]): void => {
    if (subjectsOf(session.state).some((subject, index) => subject !== before[index]))
      timer ??= setTimeout(run, AFTER_EDIT_MS);
  };
  session.observers.push((previous) => schedule(subjectsOf(previous)));
  timer = setTimeout(run, 0);
}
