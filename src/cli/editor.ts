import { readRange } from '../bytes/source.js';
import { followSpool } from '../editor/follow-spool.js';
import { showOffset } from '../editor/geometry.js';
import { offerRecovery, RecoveryKeeper } from '../editor/recovery.js';
import { DEFAULT_SETTINGS } from '../editor/settings.js';
import { initialState, say, type EditorState } from '../editor/state.js';
import { watchFile } from '../editor/watch-file.js';
import { isUtf8Locale } from '../grid/symbols.js';
import { parseCount, parseOffset } from '../notation/number.js';
import { realTarget } from '../storage/files.js';
import { newFile, openFile, type OpenFile } from '../storage/open-file.js';
import { pendingSave, pendingSaveWarning } from '../storage/pending-save.js';
import { settle } from '../storage/settle.js';
import { stampOf } from '../storage/stamp.js';
import { about, causeOf, HexvError, isExpected } from '../support/errors.js';
import { hexOffset } from '../support/units.js';
import { FullScreen } from '../terminal/full-screen.js';
import { TerminalHost } from '../terminal/terminal-host.js';
import { wantsColour } from './output.js';
import { warn } from './report.js';
import { finishInterruptibly } from './rewrite.js';
import { parseColumns, segmenterFor, type TextOptions } from './text-options.js';

export interface Options extends TextOptions {
  readonly skip?: string;
  readonly columns?: string;
  readonly readonly?: boolean;
  readonly new?: boolean;
  readonly highlight?: readonly string[];
  readonly find?: string;
  readonly compare?: string;
  readonly pipeLimit?: string;
  readonly color?: string;
}

/** Repairs the file if a save of it died, and returns what there is to say about that. */
async function afterInterruptedSave(path: string, { readonly }: Options): Promise<string[]> {
  const warning = pendingSaveWarning(path);
  if (!warning || readonly || pendingSave(path) === 'running') return warning ? [warning] : [];
  try {
    return (await finishInterruptibly(settle(realTarget(path)))).map((notice) => `${path}: ${notice}`);
  } catch (error) {
    if (!isExpected(error)) throw error;
    return [`${path}: ${causeOf(error)}`];
  }
}

function open(path: string, options: Options): OpenFile {
  if (options.new && path !== '-' && !about(path, () => stampOf(path))) return newFile(path);
  return openFile(path, {
    spoolLimit: options.pipeLimit === undefined ? undefined : parseCount(options.pipeLimit),
  });
}

function startingOffset({ source, spool }: OpenFile, text: string): number {
  const size = (): number => {
    if (spool) throw new HexvError('the size of a pipe is not known in advance; press G to go to its end');
    return source.size;
  };
  const offset = parseOffset(text, { size });
  if (!spool && offset > source.size)
    throw new HexvError(`${hexOffset(offset)} is past the end, ${hexOffset(source.size)}`);
  return offset;
}

function startingState(file: OpenFile, terminal: FullScreen, options: Options): EditorState {
  const state = initialState(file, {
    segmenter: segmenterFor(options, { head: () => readRange(file.source, 0, 4) }),
    display: { ...terminal.size, isUtf8: isUtf8Locale() },
    settings: {
      ...DEFAULT_SETTINGS,
      columns: options.columns === undefined ? 0 : parseColumns(options.columns),
      theme: wantsColour(options.color) ? 'default' : 'mono',
    },
  });
  if (options.readonly) return { ...state, readOnly: 'opened with -R' };
  return file.readOnly ? say(state, `Opened read-only: ${file.readOnly}.`, 'warning') : state;
}

export async function runEditor(path: string, options: Options): Promise<number> {
  const notices = path === '-' ? [] : await afterInterruptedSave(path, options);
  const file = open(path, options);
  const offset = options.skip === undefined ? undefined : startingOffset(file, options.skip);
  const terminal = new FullScreen();
  const state = showOffset(startingState(file, terminal, options), offset ?? 0);

  const host = new TerminalHost(
    terminal,
    notices.length > 0 ? say(state, `${notices.join('; ')}.`, 'warning') : state,
  );
  const { session } = host;
  const recovery = new RecoveryKeeper(session);
  if (!state.readOnly) session.perform((now) => offerRecovery(now, recovery) ?? now);
  if (file.spool) followSpool(session, file.spool, offset);
  watchFile(session);

  const ending = await host.run(async () => new (await import('../ui/chrome.js')).InkChrome());
  session.cancelTask();
  if (ending.by === 'quit') recovery.discard();
  else if (recovery.flush())
    warn(`your unsaved edits are kept; open ${session.state.file.name} again to restore them`);
  if (ending.by === 'error') throw ending.error;
  if (ending.by === 'signal') {
    // Dying of the signal itself tells the parent what happened.
    process.removeAllListeners(ending.signal).kill(process.pid, ending.signal);
  }
  return 0;
}
