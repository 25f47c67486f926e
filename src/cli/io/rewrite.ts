import { PieceTree } from '../../bytes/piece-tree.js';
import { realTarget } from '../../storage/files.js';
import { withLock } from '../../storage/lock.js';
import { contentOf, newFile, openFile, type OpenFile } from '../../storage/open-file.js';
import { isOwnTarget, save } from '../../storage/save.js';
import { settle } from '../../storage/settle.js';
import { stampOf, isStandardOutput } from '../../storage/stamp.js';
import { withContext, addContext, HexvError } from '../../support/errors.js';
import { nextTurn, type Job } from '../../support/job.js';
import { dieOf, ENDING_SIGNALS } from '../../support/platform/process.js';
import { ProgressLine } from './progress.js';
import { warn } from './report.js';
import { isStream, withStream, writeDocument, standardStreamOf } from './streams.js';

const SLICE_MS = 50;

/** Runs a job with progress. A signal lets it clean up before hexv dies. */
export async function finishInterruptibly<Result>(job: Job<Result>): Promise<Result> {
  const progress = new ProgressLine(false);
  let caught: NodeJS.Signals | undefined;
  const onSignal = (signal: NodeJS.Signals): void => void (caught = signal);
  for (const signal of ENDING_SIGNALS) process.on(signal, onSignal);
  try {
    for (let due = Date.now() + SLICE_MS; !caught;) {
      const step = job.next();
      if (step.done) return step.value;
      if (Date.now() < due) continue;
      progress.update(step.value.done, step.value.total);
      await nextTurn();
      due = Date.now() + SLICE_MS;
    }
    throw new HexvError('interrupted');
  } finally {
    // Whatever stopped the job, a failure to show progress included, it takes back what it wrote.
    job.return(undefined as Result);
    progress.clear();
    for (const signal of ENDING_SIGNALS) process.off(signal, onSignal);
    if (caught) dieOf(caught);
  }
}

function* saveReporting(
  document: PieceTree,
  path: string,
  base: OpenFile | undefined,
  alreadySaid: readonly string[] = [],
): Job {
  const { notices } = yield* save({ document, path, base, overwrite: !isOwnTarget(base, path) });
  for (const notice of notices) if (!alreadySaid.includes(notice)) warn(`${path}: ${notice}`);
}

/** Writes a document to a path through the safe save, or to a stream, such as standard output for `-`. */
export async function writeOut(
  document: PieceTree,
  path: string,
  base?: OpenFile,
  isForced = false,
): Promise<void> {
  if (!isStream(path)) return finishInterruptibly(saveReporting(document, path, base));
  const movesBytes = (): boolean =>
    [...document.pieces()].some(({ source, start, offset }) => source === base?.source && start !== offset);
  if (base?.stamp?.isFile() && standardStreamOf(path) === 1 && isStandardOutput(base.stamp) && movesBytes())
    throw new HexvError(`${base.name}: it is also the output; without -o it is changed in place`);
  withStream(path, (fd) => writeDocument(fd, document, isForced));
}

/**
 * Reads a file, works out its new content and saves that, all while no other hexv can save it.
 * `edit` may be a job, and may return undefined to leave the file alone.
 */
export function rewrite(
  path: string,
  edit: (original: PieceTree) => PieceTree | Job<PieceTree | undefined>,
  mayCreate = false,
): Promise<void> {
  function* job(): Job {
    const real = withContext(path, () => realTarget(path));
    yield* withLock(real, function* () {
      const notices = yield* settle(real, path);
      for (const notice of notices) warn(`${path}: ${notice}`);
      const file = mayCreate && !stampOf(real) ? newFile(path) : openFile(path);
      if (file.path === undefined) throw new HexvError(`${path}: it is not a regular file or a block device`);
      const edited = edit(contentOf(file));
      const document = edited instanceof PieceTree ? edited : yield* edited;
      if (document) yield* saveReporting(document, path, file, notices);
    });
  }
  return finishInterruptibly(job()).catch((error: unknown) => Promise.reject(addContext(path, error)));
}
