import { readRange } from '../../../bytes/source.js';
import { countMatches } from '../../../editor/background/count-matches.js';
import { followSpool } from '../../../editor/background/follow-spool.js';
import { MemoryKeeper, recalled } from '../../../editor/background/memory.js';
import { offerRecovery, RecoveryKeeper } from '../../../editor/background/recovery.js';
import { runComparison } from '../../../editor/background/run-comparison.js';
import { survey } from '../../../editor/background/survey.js';
import { watchFile } from '../../../editor/background/watch-file.js';
import { compareWith } from '../../../editor/commands/compare.js';
import { searchAtStart } from '../../../editor/commands/search.js';
import { showOffset } from '../../../editor/geometry.js';
import { highlightFromFlag } from '../../../editor/marks.js';
import { queryOf } from '../../../editor/query.js';
import { loadSettings } from '../../../editor/settings-file.js';
import { assign, type Settings } from '../../../editor/settings.js';
import { initialState, say, type EditorState } from '../../../editor/state.js';
import { isUtf8Locale } from '../../../grid/symbols.js';
import { parseCount, parseOffset } from '../../../notation/number.js';
import { realTarget } from '../../../storage/files.js';
import { newFile, openFile, type OpenFile } from '../../../storage/open-file.js';
import { pendingSave, pendingSaveWarning } from '../../../storage/pending-save.js';
import { settle } from '../../../storage/settle.js';
import { stampOf } from '../../../storage/stamp.js';
import { withContext, causeOf, HexvError, isExpected } from '../../../support/errors.js';
import { loadBuiltin } from '../../../support/packages.js';
import { dieOf } from '../../../support/platform/process.js';
import { hexOffset } from '../../../support/units.js';
import { FullScreen } from '../../../terminal/full-screen.js';
import { TerminalHost } from '../../../terminal/terminal-host.js';
import { chooseEncoding } from '../../../text/encodings.js';
import { Segmenter } from '../../../text/segmenter.js';
import { markedEncoding } from '../../../text/wide-encodings.js';
import { wantsColour } from '../../io/output.js';
import { warn } from '../../io/report.js';
import { finishInterruptibly } from '../../io/rewrite.js';
import type { Options } from './command.js';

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
  if (options.new && path !== '-' && !withContext(path, () => stampOf(path))) return newFile(path);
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

/** The settings file, with the flags on top. */
function withFlags(settings: Settings, { columns, encoding, ambiguous, color }: Options): Settings {
  const given = Object.entries({ columns, encoding, ambiguous }).filter(
    (flag): flag is [string, string] => flag[1] !== undefined,
  );
  const themed: Settings = wantsColour(color) ? settings : { ...settings, theme: 'mono' };
  return given.reduce((sum, [name, value]) => assign(sum, name, value), themed);
}

function startingState(
  file: OpenFile,
  terminal: FullScreen,
  loaded: Settings,
  options: Options,
): EditorState {
  const settings = withFlags(loaded, options);
  const head = (): Buffer => readRange(file.source, 0, 4);
  // An encoding from the settings file is only a habit, so a byte-order mark overrules it.
  const encoding =
    (options.encoding === undefined && markedEncoding(head())) || chooseEncoding(settings.encoding, head);
  const state = initialState(file, {
    segmenter: new Segmenter(encoding, settings.ambiguousWide),
    display: { ...terminal.size, isUtf8: isUtf8Locale() },
    settings,
  });
  if (options.readonly) return { ...state, readOnly: 'opened with -R' };
  return file.readOnly ? say(state, `Opened read-only: ${file.readOnly}.`, 'warning') : state;
}

/** Loading Ink makes V8 grow its young generation by 25 MB, which frames have no use for. */
function keepHeapSmall(): void {
  // A V8 that did not know the flag would complain on the screen.
  if (parseInt(process.versions.v8) <= 13)
    loadBuiltin('node:v8').setFlagsFromString('--semi-space-growth-factor=1');
}

/** What became of an interrupted save matters most, so it goes before any other message. */
function withNotices(state: EditorState, notices: readonly string[]): EditorState {
  if (notices.length === 0) return state;
  const details = state.message && [state.message.text, ...(state.message.details ?? [])];
  return { ...state, message: { text: `${notices.join('; ')}.`, tone: 'warning', details } };
}

export async function runEditor(path: string, options: Options): Promise<number> {
  const notices = path === '-' ? [] : await afterInterruptedSave(path, options);
  const file = open(path, options);
  const offset = options.skip === undefined ? undefined : startingOffset(file, options.skip);
  const terminal = new FullScreen();
  const { settings, complaint } = loadSettings();

  const remembered = recalled(startingState(file, terminal, settings, options));
  let state = (options.highlight ?? []).reduce(highlightFromFlag, remembered);
  if (options.compare !== undefined) state = compareWith(state, options.compare);
  if (offset !== undefined || options.find !== undefined || state.comparison)
    state = showOffset({ ...state, top: 0 }, offset ?? 0);
  const query = options.find === undefined ? undefined : queryOf(options.find, state.segmenter.encoding);

  const host = new TerminalHost(
    terminal,
    withNotices({ ...state, message: complaint ?? state.message }, notices),
  );
  const { session } = host;
  const running = host.run(async () => {
    keepHeapSmall();
    const { InkChrome } = await import('../../../ui/chrome.js');
    survey(session);
    return new InkChrome();
  });
  const recovery = new RecoveryKeeper(session);
  if (!state.readOnly) session.perform((now) => offerRecovery(now, recovery) ?? now);
  if (file.spool) followSpool(session, file.spool, offset);
  watchFile(session);
  countMatches(session);
  runComparison(session);
  const memory = new MemoryKeeper(session, remembered);
  if (query) searchAtStart(session, query);

  const ending = await running;
  session.cancelTask();
  const failure = memory.flush();
  if (failure) warn(failure);
  if (ending.by === 'quit') recovery.discard();
  else if (recovery.flush())
    warn(`your unsaved edits are kept; open ${session.state.file.name} again to restore them`);
  if (ending.by === 'error') throw ending.error;
  if (ending.by === 'signal') dieOf(ending.signal);
  return 0;
}
