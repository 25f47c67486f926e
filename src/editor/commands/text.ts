import type { Direction } from '../../analysis/around.js';
import { nearestFinding } from '../../analysis/findings.js';
import { PieceTree } from '../../bytes/piece-tree.js';
import { HexvError } from '../../support/errors.js';
import { plural } from '../../support/units.js';
import { encodeText, ENCODING_NAMES } from '../../text/encodings.js';
import { glyphOf } from '../../text/glyph.js';
import { labelOf, searchNames, type Named } from '../../text/names.js';
import { FINDING_KINDS } from '../../text/suspicious/finding.js';
import { decodeWindow, measurableIn } from '../../text/text-window.js';
import { assertEditable, put } from '../edit.js';
import { jumpTo, visibleRange } from '../geometry.js';
import { showList, type ListItem } from '../overlay.js';
import { startTask, say, type Action, type EditorState, type Outcome } from '../state.js';
import { typingPosition } from '../typing.js';
import { oneOf, type CommandGroup } from './command.js';
import { setOption } from './settings.js';

const MOST_CLUSTERS_NAMED = 6;

function reportProbe(state: EditorState, measured: ReadonlyMap<string, number> | undefined): EditorState {
  if (!measured) return say(state, 'The terminal did not answer, so its widths are not known.', 'warning');
  const { ambiguousWide } = state.segmenter;
  const differing = [...measured].filter(([text, width]) => glyphOf(text, ambiguousWide).width !== width);
  const named = differing.slice(0, MOST_CLUSTERS_NAMED).map(([text, width]) => `${text} (${width})`);
  const next = {
    ...state,
    measuredWidths: new Map([...state.measuredWidths, ...measured]),
    settings: { ...state.settings, inspector: true },
  };
  const summary = `Measured ${plural(measured.size, 'cluster')}`;
  if (differing.length === 0) return say(next, `${summary}; this terminal agrees on all.`, 'good');
  return say(next, `${summary}; this terminal differs on ${differing.length}: ${named.join(' ')}`, 'warning');
}

function probe(state: EditorState): Outcome {
  if (!state.display.isUtf8) throw new HexvError('Measuring needs a UTF-8 locale.');
  const range = visibleRange(state);
  const clusters = [...measurableIn(decodeWindow(state.document, state.segmenter, range), range)];
  return (session) =>
    void session.host
      .probe(clusters)
      .then((measured) => session.perform((now) => reportProbe(now, measured)));
}

function nextFinding(direction: Direction): Action {
  return ({ document, segmenter, cursor }) =>
    startTask({
      label: 'Searching',
      job: nearestFinding(document, segmenter, cursor, direction),
      onDone(state, found) {
        if (!found) return say(state, 'Nothing suspicious in this text.', 'good');
        const { offset, kind, name } = found.item;
        return say(
          jumpTo(state, offset),
          `${found.wrapped ? 'Wrapped. ' : ''}${FINDING_KINDS[kind]}: ${name}`,
          'warning',
        );
      },
    });
}

function characterItem({ text, name }: Named): ListItem {
  const action: Action = (state) => {
    const bytes = PieceTree.from(encodeText(text, state.segmenter.encoding));
    return say(put(state, typingPosition(state), bytes, state.mode === 'overwrite'), `Entered ${name}.`);
  };
  const { drawn, width } = glyphOf(text, false);
  const shape = drawn === text ? text + ' '.repeat(Math.max(1, 3 - width)) : '   ';
  return { label: Array.from(text, labelOf).join(' '), text: shape + name, action };
}

function chooseCharacter(state: EditorState, query: string): Outcome {
  assertEditable(state);
  return startTask({
    label: 'Searching',
    blocks: true,
    job: searchNames(query),
    onDone: (now, found) =>
      found.length === 0
        ? say(now, `No character has "${query}" in its name.`, 'warning')
        : showList(now, 'Enter a character', found.map(characterItem), true),
  });
}

export const text: CommandGroup = {
  title: 'Text and width',
  commands: [
    {
      name: 'inspector',
      keys: ['I', 'F2'],
      help: 'show or hide the inspector',
      run: (state) => ({ ...state, settings: { ...state.settings, inspector: !state.settings.inspector } }),
    },
    { name: 'probe', help: 'measure the clusters on screen on this terminal', run: probe },
    {
      name: 'next-suspicious',
      keys: ['s'],
      help: 'to the next thing that hides or misleads',
      run: nextFinding(1),
    },
    { name: 'previous-suspicious', keys: ['S'], help: 'to the previous one', run: nextFinding(-1) },
    {
      name: 'char',
      argument: 'NAME',
      help: 'find a character by its name and enter it',
      run: chooseCharacter,
    },
    {
      name: 'encoding',
      argument: 'NAME',
      help: 'read, type and search text in another encoding',
      complete: oneOf(ENCODING_NAMES),
      run: (state, name) => setOption(state, 'encoding', name),
    },
  ],
};
