// Going between a file's own bytes and its image.
import { applyChange, overwritesSince } from '../../../bytes/change.js';
import type { History, Stack } from '../../../bytes/history.js';
import { detectFormat } from '../../../images/detect.js';
import { FORMAT_NAMES } from '../../../images/image.js';
import { parseCount } from '../../../notation/number.js';
import { copyOf } from '../../../storage/copies.js';
import { contentOf, type OpenFile } from '../../../storage/open-file.js';
import { HexvError } from '../../../support/errors.js';
import type { Job } from '../../../support/job.js';
import { hexOffset, plural, roughSize } from '../../../support/units.js';
import { fileViewOf, savedDocument, type ShownImage, type ShownImageOptions } from '../../core/content.js';
import { keepingCursorLine, showOffset } from '../../core/cursor.js';
import { awaiting } from '../../core/scheduler.js';
import {
  isModified,
  say,
  withBuffer,
  withView,
  type EditNote,
  type EditorState,
  type Outcome,
} from '../../core/state.js';
import { startTask } from '../../core/task.js';
import { replaceTab } from '../../core/workspace.js';
import { comparison } from '../compare/comparison.js';
import { reopen } from '../files/reload.js';

function* read(file: OpenFile, options: ShownImageOptions): Job<ShownImage> {
  const { readShownImage } = yield* awaiting(import('./read.js'));
  return yield* readShownImage(contentOf(file), options);
}

/** Says what an image is, and what was odd about its file. */
export function announce(state: EditorState, { format, map, warnings }: ShownImage): EditorState {
  const where = map.stretches.length > 1 ? `in ${map.stretches.length} stretches from` : 'at';
  const text = `${FORMAT_NAMES[format]}: ${roughSize(map.size)} ${where} ${hexOffset(map.start)}`;
  if (warnings.length === 0) return say(state, `${text}.`);
  return {
    ...state,
    message: {
      text: `${text}, with ${plural(warnings.length, 'warning')}.`,
      tone: 'warning',
      details: warnings,
    },
  };
}

function assertSwitchable(state: EditorState): void {
  const { spool } = state.buffer.file;
  if (comparison.get(state)) throw new HexvError('End the comparison first, with :compare alone.');
  if (spool && spool.status !== 'ended') throw new HexvError('The pipe has yet to end.');
}

function assertSaved(state: EditorState): void {
  if (isModified(state)) throw new HexvError('Save or undo your edits first.');
}

/** The file afresh, for a tab that takes the place of this one. */
function ownCopy(file: OpenFile): OpenFile {
  return file.path === undefined
    ? { name: file.name, readOnly: file.readOnly, source: copyOf(contentOf(file)) }
    : reopen(file);
}

/** The offsets change their meaning, so all that is tied to them starts afresh, in a new tab. */
function showAs(state: EditorState, file: OpenFile, image: ShownImage | undefined): EditorState {
  const { buffer, view } = state;
  const fileOffset = fileViewOf(state).fileOffsetOf(view.cursor);
  const next = replaceTab(
    state,
    { ...file, readOnly: buffer.readOnly && file.readOnly },
    { image, readOnly: buffer.readOnly },
  );
  const isMoved = view.cursor > 0 || !image;
  return isMoved ? showOffset(next, fileViewOf(next).offsetNear(fileOffset)) : next;
}

/** `:image`, which switches; `:image!` reads past wrong checksums. */
export function switchImage(state: EditorState, family: string, force = false): Outcome {
  const { image: shown, file: old } = state.buffer;
  assertSwitchable(state);
  assertSaved(state);
  const isShown = shown !== undefined && shown.format !== 'bin';
  if (isShown && family === '' && !force)
    return say(showAs(state, ownCopy(old), undefined), "These are the file's own bytes.");
  if (!detectFormat(old.source))
    throw new HexvError(
      'This is not Intel HEX, S-record, TI-TXT, UF2, ELF, PE or Mach-O; :base ADDRESS places a raw file.',
    );
  const file = ownCopy(old);
  return startTask({
    label: 'Reading',
    kind: 'blocks',
    job: read(file, { force, family: family || undefined }),
    onDone: (now, image) => announce(showAs(now, file, image), image),
    onError(now, error) {
      if (!(error instanceof HexvError)) throw error;
      return say(
        now,
        error.message.replace('--force', ':image!').replace('--family', ':image NAME'),
        'error',
      );
    },
  });
}

function onlyOverwrites({ done, undone }: History<EditNote>): boolean {
  function* itemsOf<Item>(stack: Stack<Item> | undefined): Generator<Item> {
    for (; stack; stack = stack.rest) yield stack.top;
  }
  return [...itemsOf(done), ...itemsOf(undone)].every(({ changes }) =>
    [...itemsOf(changes)].every((change) =>
      change.every(({ removed, inserted }) => removed.size === inserted.size),
    ),
  );
}

/** A base leaves the offsets as they are, so the edits, the highlights and all else can stay. */
function withBase(state: EditorState, image: ShownImage | undefined): EditorState {
  const { file, document, history } = state.buffer;
  const keepsHistory = onlyOverwrites(history);
  if (!keepsHistory) assertSaved(state);
  const edits = isModified(state) ? overwritesSince(savedDocument(state.buffer), document) : [];
  const based = withBuffer(state, {
    image,
    document: applyChange(savedDocument({ file, image }), edits),
    ...(keepsHistory ? {} : { history: {}, savedStep: undefined }),
  });
  const text = image
    ? `The file starts at ${hexOffset(image.map.start)}; edits only overwrite.`
    : 'Offsets count from the start of the file.';
  const lost = keepsHistory ? '' : ' Earlier edits moved bytes, so they can no longer be undone.';
  return say(
    keepingCursorLine(state, withView(based, { mode: 'view', typing: undefined, drift: 0 })),
    text + lost,
  );
}

/** `:base ADDRESS`, or with none, back to offsets. */
export function setBase(state: EditorState, text: string): Outcome {
  const { image, file } = state.buffer;
  assertSwitchable(state);
  if (image && image.format !== 'bin')
    throw new HexvError(
      `${FORMAT_NAMES[image.format]} has addresses of its own; :image shows the file's own bytes.`,
    );
  if (text === '' && !image) throw new HexvError('usage: :base ADDRESS (the address of the first byte)');
  if (text === '' || text === 'off') return withBase(state, undefined);
  return startTask({
    label: 'Reading',
    kind: 'blocks',
    job: read(file, { base: parseCount(text) }),
    onDone: withBase,
  });
}
