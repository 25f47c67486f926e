import { BOLD } from '../../../grid/style.js';
import { HexvError } from '../../../support/errors.js';
import { USUAL_CHECKSUMS } from '../../../notation/checksum.js';
import type { Job } from '../../../support/job.js';
import { plural } from '../../../support/units.js';
import type { BufferScope } from '../../core/buffer-scope.js';
import { oneOf, type Command } from '../../core/command.js';
import { jumpTo } from '../../core/cursor.js';
import { safeText } from '../../core/draw/look.js';
import type { Feature } from '../../core/feature.js';
import { formatPaddedOffset } from '../../core/offsets.js';
import { showList } from '../../core/overlay.js';
import { awaiting } from '../../core/scheduler.js';
import { say, type Action, type EditorState, type Outcome } from '../../core/state.js';
import { startTask } from '../../core/task.js';
import { saveWarnings } from '../files/saving.js';
import { findingSources, type FindingList } from '../findings/sources.js';
import { repairers, staleWarning } from '../repair/index.js';
import { keepRemembered, recall } from './remember.js';
import {
  checked,
  checksumAtCursor,
  declarations,
  offsetsOf,
  staleChecksums,
  verdictOn,
  type Verdict,
} from './state.js';

const AFTER_EDIT_MS = 100;

function running(label: string, name: 'sum' | 'declare' | 'identifyHere'): Command['run'] {
  function* job(state: EditorState, argument: string): Job<Action> {
    return yield* (yield* awaiting(import('./commands.js')))[name](state, argument);
  }
  return (state, argument) =>
    startTask({ label, kind: 'blocks', job: job(state, argument), onDone: (now, action) => action(now) });
}

function* currentVerdicts(state: EditorState): Job<readonly Verdict[]> {
  const [{ current }, { document, of, verdicts }] = [declarations.get(state), checked.get(state)];
  if (current.length === 0) return [];
  if (document === state.buffer.document && of === current) return verdicts;
  return yield* (yield* awaiting(import('./check.js'))).checkAll(state);
}

function keepChecked(scope: BufferScope): void {
  scope.keepUpdated({
    inputs(state) {
      const { current } = declarations.get(state);
      return current.length > 0 ? [state.buffer.document, current] : undefined;
    },
    delay: (state, previous) =>
      previous && state.buffer.document !== previous.buffer.document ? AFTER_EDIT_MS : 0,
    *job(state) {
      const verdicts = yield* currentVerdicts(state);
      scope.update((now) =>
        checked.set(now, { document: state.buffer.document, of: declarations.get(state).current, verdicts }),
      );
    },
  });
}

function listChecksums(start: EditorState): Outcome {
  const { current } = declarations.get(start);
  if (current.length === 0)
    return say(start, 'No checksum is declared; go to one and give :checksum NAME, or :identify.');
  return startTask({
    label: 'Checking',
    kind: 'shows',
    job: currentVerdicts(start),
    onDone(state, verdicts) {
      const items = current.map(({ field }, index) => {
        const { from } = offsetsOf(state, field);
        return {
          label: formatPaddedOffset(state, from),
          text: verdicts[index].text,
          action: (now: EditorState) => jumpTo(now, from),
        };
      });
      return showList(state, { title: 'Declared checksums', items });
    },
  });
}

function forget(state: EditorState, argument: string): EditorState {
  const all = declarations.get(state);
  const gone =
    argument === 'all' ? all.current : [checksumAtCursor(state)].filter((one) => one !== undefined);
  if (argument !== 'all' && (argument !== '' || gone.length === 0))
    throw new HexvError('Go to a declared checksum, which :checksum lists, or give :unchecksum all.');
  const isKept = ({ id }: { id: symbol }): boolean => !gone.some((one) => one.id === id);
  const rest = { ...all, current: all.current.filter(isKept), saved: all.saved.filter(isKept) };
  return say(declarations.set(state, rest), `Forgot ${plural(gone.length, 'checksum')}.`);
}

function staleFindings(state: EditorState): FindingList {
  const stale = staleChecksums(state);
  return {
    id: checked.get(state),
    noun: ['stale checksum', 'stale checksums'],
    length: stale.length,
    isComplete: true,
    startOf: (index) => offsetsOf(state, stale[index].field).from,
    at: (index) => ({
      ...offsetsOf(state, stale[index].field),
      tag: 'checksum',
      text: verdictOn(state, stale[index])?.text ?? '',
      isProblem: true,
    }),
  };
}

const complete = oneOf(USUAL_CHECKSUMS);

const commands: Command[] = [
  {
    name: 'sum',
    argument: '[NAME] [RANGE]',
    help: 'a checksum of the selection or the file, such as crc32 (default: sha256)',
    complete,
    run: running('Summing', 'sum'),
  },
  {
    name: 'checksum',
    argument: '[NAME le|be [RANGE]]',
    help: 'declare the checksum that is stored at the cursor; alone, list them',
    complete,
    run: (state, argument) =>
      argument === '' ? listChecksums(state) : running('Summing', 'declare')(state, argument),
  },
  {
    name: 'identify',
    argument: '[NAME] [RANGE]',
    help: 'find which checksum is in the selection, or in four bytes at the cursor',
    complete,
    run: running('Identifying', 'identifyHere'),
  },
  {
    name: 'unchecksum',
    argument: '[all]',
    help: 'forget the checksum at the cursor, or all',
    complete: oneOf(['all']),
    run: forget,
  },
];

export const checksums: Feature = {
  commands: [{ title: 'Structure and checksums', commands }],
  provides: [
    findingSources.of(staleFindings),
    repairers.of(function* (state, document) {
      if (declarations.get(state).current.length === 0) return undefined;
      return yield* (yield* awaiting(import('./check.js'))).repairDeclared(state, document);
    }),
    saveWarnings.of(function* (state) {
      const { length } = (yield* currentVerdicts(state)).filter(({ isRight }) => !isRight);
      return staleWarning(length);
    }),
  ],
  marks: (state, _, theme) =>
    declarations.get(state).current.map((one) => ({
      ...offsetsOf(state, one.field),
      style: verdictOn(state, one)?.isRight === false ? theme.problem : theme.good | BOLD,
    })),
  legend: (theme) => [[['41', theme.good | BOLD], 'a declared checksum that is right']],
  headerFlags: (state, theme) =>
    staleChecksums(state).length > 0 ? [['stale checksum', theme.warning | BOLD]] : [],
  status(state, { theme }) {
    const here = checksumAtCursor(state);
    const verdict = here && verdictOn(state, here);
    if (!verdict) return [];
    return [
      [
        `${safeText(state, here.algorithm.replace(/.*=.*/, 'CRC'))} is ${verdict.isRight ? 'right' : 'stale'}`,
        verdict.isRight ? theme.good : theme.warning,
      ],
    ];
  },
  open: recall,
  start(scope) {
    keepRemembered(scope);
    keepChecked(scope);
  },
};
