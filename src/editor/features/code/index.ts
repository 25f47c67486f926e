import type { ByteSource } from '../../../bytes/source.js';
import type { PatchKind } from '../../../code/patch.js';
import { detectFormat, isExecutable } from '../../../images/detect.js';
import { ignoreErrors } from '../../../support/errors.js';
import { rememberLast } from '../../../support/memo.js';
import type { Command } from '../../core/command.js';
import type { Feature } from '../../core/feature.js';
import { callForLine } from '../../core/keymap.js';
import { completeTypedOffset, symbolSources } from '../../core/offsets.js';
import { navigationCommands } from '../../core/panel-keys.js';
import type { ListPanel } from '../../core/panel.js';
import { runCall } from '../../core/run-call.js';
import { isViewing, type EditorState, type Outcome } from '../../core/state.js';
import { disassembler, keepReady, whenReady } from './loading.js';
import { archSetting, defaultArchitecture, isPanelShown, reading } from './state.js';

const hasExecutableHeader = rememberLast((source: ByteSource) =>
  isExecutable(ignoreErrors(() => detectFormat(source))),
);

function holdsCode({ buffer: { file }, settings }: EditorState): boolean {
  return defaultArchitecture(settings) !== undefined || hasExecutableHeader(file.source);
}

function toggle(state: EditorState): Outcome {
  if (isPanelShown.get(state)) return isPanelShown.set(state, false);
  return whenReady(state, (now, { goToEntry }) => goToEntry(isPanelShown.set(now, true)));
}

const move: ListPanel['move'] = (state, lines) => whenReady(state, (now, loaded) => loaded.move(now, lines));

const listSymbols: Command['run'] = (state, filter) =>
  whenReady(state, (now, loaded) => loaded.listSymbols(now, filter));

const panel: ListPanel = {
  name: 'disassembly',
  place: 'dock',
  minWidth: 50,
  isShown: (state) => isPanelShown.get(state),
  commands: [
    ...navigationCommands(move),
    {
      name: 'follow',
      keys: ['Enter'],
      help: 'go where the branch goes, or to the data that the instruction names',
      hint: () => ['follow', 60],
      run: (state) => whenReady(state, (now, { follow }) => follow(now)),
    },
    {
      name: 'return',
      keys: ['Ctrl-O'],
      help: 'go back to before that',
      hint: ({ view }) => view.jumps.length > 0 && ['return', 61],
      run: ({ registry }, _, count) => runCall({ ...callForLine(registry, 'back'), count }),
    },
    {
      name: 'patch',
      keys: ['e'],
      help: 'blank, invert or force the instruction',
      edits: true,
      hint: () => ['patch', 62],
      run: (state) => whenReady(state, (now, { offerPatches }) => offerPatches(now)),
    },
    {
      name: 'filter',
      keys: ['/'],
      help: 'list and filter the symbols',
      hint: () => ['symbols', 50],
      run: listSymbols,
    },
  ],
  content: (state, look, size) =>
    disassembler.get(state)?.contentOf(state, look, size) ?? {
      title: 'Disassembly',
      position: '',
      labelWidth: 0,
      rows: [],
    },
  pick: (state, row) => whenReady(state, (now, { pick }) => pick(now, row)),
  move,
};

function patchCommand(kind: PatchKind, help: string): Command {
  return {
    name: kind,
    argument: '[OFFSET]',
    help,
    edits: true,
    takesPlace: true,
    complete: completeTypedOffset,
    run: (state, typed) =>
      whenReady(state, (now, { patchInstruction }) => patchInstruction(now, kind, typed)),
  };
}

const commands: Command[] = [
  {
    name: 'disassembly',
    aliases: ['disasm'],
    keys: ['D'],
    help: 'show or hide the disassembly',
    hint: (state) => isViewing(state) && !isPanelShown.get(state) && holdsCode(state) && ['disassemble', 46],
    run: toggle,
  },
  {
    name: 'symbols',
    argument: '[TEXT]',
    help: "list an executable's symbols; :@NAME goes to one",
    run: listSymbols,
  },
  patchCommand('nop', 'blank the instruction, or those that are selected'),
  patchCommand('invert', 'reverse the conditional branch'),
  patchCommand('always', 'make the conditional branch unconditional'),
  {
    name: 'decode-here',
    help: 'take the byte at the cursor for the start of an instruction, or stop doing so',
    run: (state) => whenReady(state, (now, { toggleStart }) => toggleStart(now)),
  },
];

export const code: Feature = {
  commands: [{ title: 'Machine code', commands }],
  settings: [archSetting],
  panels: [panel],
  provides: [symbolSources.of({ imageOf: (state) => reading.get(state)?.image, whenRead: whenReady })],
  tints: (state, _, theme) =>
    (isPanelShown.get(state) && disassembler.get(state)?.instructionMarks(state, theme)) || [],
  start: keepReady,
};
