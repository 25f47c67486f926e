import { Alignment, type Difference } from '../../../analysis/diff/alignment.js';
import { diff } from '../../../analysis/diff/diff.js';
import { growthOf } from '../../../bytes/change.js';
import type { PieceTree } from '../../../bytes/piece-tree.js';
import { closeFile } from '../../../storage/copies.js';
import { contentOf, openFile, type OpenFile } from '../../../storage/open-file.js';
import { changeBetween, stampOf, type Stamp } from '../../../storage/stamp.js';
import { UserFile } from '../../../storage/user-file.js';
import { causeOf, HexvError, ignoreErrors } from '../../../support/errors.js';
import type { Job } from '../../../support/job.js';
import { plural, withCommas } from '../../../support/units.js';
import { publishing } from '../../core/background-job.js';
import type { BufferScope } from '../../core/buffer-scope.js';
import { savedDocument } from '../../core/content.js';
import { keepingCursorLine } from '../../core/cursor.js';
import { Field } from '../../core/field.js';
import { FeatureSetting } from '../../core/settings.js';
import { say, withView, type EditorState } from '../../core/state.js';
import { WATCH_INTERVAL_MS } from '../files/watch.js';
import { pairOf, readOther, type ImagePair } from './by-address.js';

const MOST_DIFFERENCES = 200_000;

export const alignedSetting = new FeatureSetting(
  'compare',
  'aligned compares equal offsets only; shifted gets back in step after an insertion',
  { shifted: false, aligned: true },
  false,
);

/** Another file, shown in step with the document. */
export interface Comparison {
  readonly file: OpenFile;
  readonly content: PieceTree;
  readonly isAligned: boolean;
  /** Set if the two are images. */
  readonly images?: ImagePair;
  /** The size of the document that the alignment is for. */
  readonly size: number;
  readonly alignment: Alignment;
  /** Is another value whenever there is something new to compare. */
  readonly round: symbol;
  /** Why what is pending stays so. */
  readonly stopReason?: string;
}

function startedAfresh(
  { file, content, isAligned, images }: Pick<Comparison, 'file' | 'content' | 'isAligned' | 'images'>,
  size: number,
): Comparison {
  return {
    file,
    content,
    isAligned,
    images,
    size,
    alignment: images?.unread ?? Alignment.pending(size, content.size),
    round: Symbol(),
  };
}

export const comparison = new Field<Comparison | undefined>({
  initial: undefined,
  follow(current, positions) {
    if (!current) return undefined;
    const size = current.size + growthOf(positions.change);
    if (current.images || (current.isAligned && (positions.moves || size !== current.size)))
      return startedAfresh(current, size);
    return { ...current, size, alignment: current.alignment.following(positions), round: Symbol() };
  },
  reloaded(current, document, image) {
    const images = image && current?.images && pairOf(image, current.images.other);
    return current && startedAfresh({ ...current, images }, document.size);
  },
});

function contentToCompare({ buffer }: EditorState, file: OpenFile): Pick<Comparison, 'content' | 'images'> {
  if (file.spool) throw new HexvError('a pipe can be the first file of a comparison, but not the other');
  if (file.source instanceof UserFile) file.source.isStrict = true;
  if (!buffer.image) return { content: contentOf(file) };
  if (buffer.image.map.size === 0) throw new HexvError('the image on screen has no bytes to compare with it');
  const image = readOther(buffer, buffer.image, file);
  return { content: savedDocument({ file, image }), images: pairOf(buffer.image, image) };
}

export function compareWith(state: EditorState, path: string): EditorState {
  const file = openFile(path);
  try {
    const read = contentToCompare(state, file);
    const other = { ...read, file, isAligned: alignedSetting.get(state.settings) };
    const compared = comparison.set(
      withView(state, { drift: 0 }),
      startedAfresh(other, state.buffer.document.size),
    );
    const details = read.images?.other.warnings ?? [];
    const text = `${file.name} was read with ${plural(details.length, 'warning')}.`;
    return details.length > 0 ? { ...compared, message: { text, tone: 'warning', details } } : compared;
  } catch (error) {
    closeFile(file);
    throw error instanceof HexvError
      ? new HexvError(`${file.name}: ${error.message}`, { details: error.details })
      : error;
  }
}

/** Works through whatever is pending, from the start of the file on. */
function* compareRest(scope: BufferScope, state: EditorState): Job {
  const { content, alignment, isAligned, images } = comparison.get(state) as Comparison;
  const settled: Difference[] = [];
  const publish = (rest: readonly Difference[], stopReason?: string): void => {
    const found = { alignment: new Alignment([...settled, ...rest]), stopReason };
    scope.update((now) =>
      keepingCursorLine(
        now,
        comparison.update(now, (current) => current && { ...current, ...found }),
      ),
    );
  };
  for (const [index, difference] of alignment.differences.entries()) {
    if (!difference.isPending) {
      settled.push(difference);
      continue;
    }
    const pendingFrom = (rest: Difference): Difference[] => [
      { ...rest, isPending: true },
      ...alignment.differences.slice(index + 1),
    ];
    const job = diff(state.buffer.document, content, (found) => settled.push(found), difference, {
      aligned: isAligned || images !== undefined,
    });
    for (const step of publishing(job, ({ rest }) => publish(pendingFrom(rest)))) {
      if (settled.length >= MOST_DIFFERENCES) {
        const reason = `The comparison stops at ${withCommas(MOST_DIFFERENCES)} differences; hexv diff lists any number.`;
        return publish(pendingFrom(step.rest), reason);
      }
      yield step;
    }
  }
  publish([]);
}

function watchOtherFile(scope: BufferScope): void {
  let seen: { file: OpenFile; stamp: Stamp | undefined } | undefined;
  scope.every(WATCH_INTERVAL_MS, () => {
    const file = comparison.get(scope.state)?.file;
    const path = file?.path;
    if (!file || path === undefined || scope.session.isBusy) return;
    const stamp = ignoreErrors(() => stampOf(path));
    const change = changeBetween(seen?.file === file ? seen.stamp : file.stamp, stamp);
    if (!change) return;
    seen = { file, stamp };
    scope.update((state) => {
      const renewed = ignoreErrors(() => compareWith(state, path));
      return say(
        renewed ?? state,
        `${file.name} ${change} on disk${renewed ? '; comparing it again' : ''}.`,
        'warning',
      );
    });
  });
}

export function keepCompared(scope: BufferScope): void {
  scope.observe((state, previous) => {
    const [current, old] = [comparison.get(state), comparison.get(previous)];
    if (old && old.file !== current?.file) closeFile(old.file);
  });
  scope.keepUpdated({
    inputs(state) {
      const current = comparison.get(state);
      return current && [current.round, alignedSetting.get(state.settings)];
    },
    *job(state) {
      const isAligned = alignedSetting.get(state.settings);
      if (comparison.get(state)?.isAligned === isAligned) return yield* compareRest(scope, state);
      scope.update((now) =>
        comparison.update(
          now,
          (current) => current && startedAfresh({ ...current, isAligned }, current.size),
        ),
      );
    },
    onError: (state, error) =>
      comparison.update(
        state,
        (current) => current && { ...current, stopReason: `The comparison stopped: ${causeOf(error)}.` },
      ),
  });
  scope.onClose(() => {
    const current = comparison.get(scope.state);
    if (current) closeFile(current.file);
  });
  watchOtherFile(scope);
}
