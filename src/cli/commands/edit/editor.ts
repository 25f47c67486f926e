import { showOffset } from '../../../editor/core/cursor.js';
import { loadSettings } from '../../../editor/core/settings-file.js';
import { assign, type Settings } from '../../../editor/core/settings.js';
import { withView, type Display, type EditorState, type FileBuffer } from '../../../editor/core/state.js';
import { initialState, openTab, switchToBuffer, tabsOf } from '../../../editor/core/workspace.js';
import { withArchitectureChosen } from '../../../editor/features/code/state.js';
import { compareWith } from '../../../editor/features/compare/comparison.js';
import { openOrStart, repairInterruptedSave, withNotices } from '../../../editor/features/files/tabs.js';
import { highlightFromFlag } from '../../../editor/features/highlights/state.js';
import { REGISTRY } from '../../../editor/features/index.js';
import { awaitedOffset } from '../../../editor/features/pipe/index.js';
import { initialQuery } from '../../../editor/features/search/find.js';
import { queryOf } from '../../../editor/features/search/query.js';
import { colourDepth } from '../../../grid/colour-depth.js';
import { isUtf8Locale } from '../../../grid/symbols.js';
import { addressContext, offsetAt } from '../../../images/addresses.js';
import { parseCount, parseOffset } from '../../../notation/number.js';
import { pendingSave } from '../../../storage/pending-save.js';
import { isOwnTarget } from '../../../storage/save.js';
import { HexvError } from '../../../support/errors.js';
import { setV8Flag } from '../../../support/packages.js';
import { dieOf } from '../../../support/platform/process.js';
import { hexOffset } from '../../../support/units.js';
import { FullScreen } from '../../../terminal/full-screen.js';
import { TerminalHost } from '../../../terminal/terminal-host.js';
import { usesAddresses } from '../../io/open-input.js';
import { wantsColour } from '../../io/output.js';
import { warn } from '../../io/report.js';
import { finishInterruptibly } from '../../io/rewrite.js';
import type { Options } from './command.js';

function startingOffset({ file: { source, spool }, image }: FileBuffer, text: string): number {
  if (image) return offsetAt(image, parseOffset(text, addressContext(image)));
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
function withSettingFlags(
  settings: Settings,
  { columns, encoding, ambiguous, arch, color }: Options,
): Settings {
  const given = Object.entries({ columns, encoding, ambiguous, arch }).filter(
    (flag): flag is [string, string] => flag[1] !== undefined,
  );
  const themed: Settings = wantsColour(color) ? settings : { ...settings, theme: 'mono' };
  return given.reduce((sum, [name, value]) => assign(REGISTRY.settings, sum, name, value), themed);
}

/** The flags that are about a place in a file go to the first one. */
function withPlaceFlags(
  state: EditorState,
  { highlight = [], compare, skip, find, arch }: Options,
): EditorState {
  const { segmenter } = state.buffer;
  const offset = skip === undefined ? 0 : startingOffset(state.buffer, skip);
  state = highlight.reduce(highlightFromFlag, state);
  if (arch !== undefined) state = withArchitectureChosen(state);
  if (compare !== undefined) state = compareWith(state, compare);
  if (find !== undefined) state = initialQuery.set(state, queryOf(find, segmenter.encoding));
  const keepsLastPosition = skip === undefined && find === undefined && compare === undefined;
  return keepsLastPosition
    ? state
    : showOffset(withView(awaitedOffset.set(state, offset), { top: 0 }), offset);
}

function startingState(
  [first, ...others]: readonly Pick<FileBuffer, 'file' | 'image'>[],
  display: Display,
  options: Options,
): EditorState {
  const { settings, complaint } = loadSettings(REGISTRY);
  const start = { registry: REGISTRY, settings: withSettingFlags(settings, options), display };
  const tabOptions = {
    readOnly: options.readonly ? 'opened with -R' : undefined,
    forcesEncoding: options.encoding !== undefined,
  };
  const initial = withPlaceFlags(
    initialState(first.file, start, { ...tabOptions, image: first.image }),
    options,
  );
  const all = others.reduce((state, { file, image }) => {
    const isOpen = tabsOf(state).some(
      ({ buffer }) => file.path !== undefined && isOwnTarget(buffer.file, file.path),
    );
    return isOpen ? state : openTab(state, file, { ...tabOptions, image });
  }, initial);
  return { ...switchToBuffer(all, initial.buffer.id), message: complaint ?? initial.message };
}

/** Loading Ink makes V8 grow its young generation by 25 MB, which frames have no use for. */
function keepHeapSmall(): void {
  // A V8 that did not know the flag would complain on the screen.
  if (parseInt(process.versions.v8) <= 13)
    setV8Flag({ name: 'semi-space-growth-factor', usual: 2, wanted: 1 });
}

export async function runEditor(paths: readonly string[], options: Options): Promise<number> {
  const notices: string[] = [];
  for (const path of paths) {
    if (path !== '-' && pendingSave(path))
      notices.push(...(await finishInterruptibly(repairInterruptedSave(path, options.readonly ?? false))));
  }
  const spoolLimit = options.pipeLimit === undefined ? undefined : parseCount(options.pipeLimit);
  const images = usesAddresses(options) ? await import('./image.js') : undefined;
  const files = [...new Set(paths)].map(
    (path) =>
      images?.openAsImage(path, options) ?? { file: openOrStart(path, options.new ?? false, { spoolLimit }) },
  );
  const terminal = new FullScreen();
  const colours = options.color === 'always' ? colourDepth() || 16 : colourDepth();
  const state = startingState(files, { ...terminal.size, isUtf8: isUtf8Locale(), colours }, options);

  const host = new TerminalHost(terminal, withNotices(state, notices));
  const running = host.run(async () => {
    keepHeapSmall();
    const { InkPainter } = await import('../../../ui/ink-painter.js');
    return new InkPainter();
  });
  host.session.startFeatures();

  const ending = await running;
  for (const warning of host.session.close(ending.by === 'quit' ? 'closed' : 'interrupted')) warn(warning);
  if (ending.by === 'error') throw ending.error;
  if (ending.by === 'signal') dieOf(ending.signal);
  return 0;
}
