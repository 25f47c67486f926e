import { PieceTree } from '../../../bytes/piece-tree.js';
import { isTablePath } from '../../../text/character-table/read.js';
import { encodeText, ENCODING_NAMES } from '../../../text/encodings.js';
import { glyphOf } from '../../../text/glyph.js';
import { labelOf, searchNames, type Named } from '../../../text/names.js';
import { oneOf, type Command } from '../../core/command.js';
import { assertEditable, put } from '../../core/edit.js';
import type { Feature } from '../../core/feature.js';
import { fillList } from '../../core/list.js';
import type { ListItem } from '../../core/overlay.js';
import { completePath } from '../../core/paths.js';
import { say, type Action, type EditorState, type Outcome } from '../../core/state.js';
import { typingPosition } from '../../core/typing.js';
import { setOption } from '../general/settings.js';

function characterItem({ text, name }: Named): ListItem {
  const action: Action = (state) => {
    const bytes = PieceTree.from(encodeText(text, state.buffer.segmenter.encoding));
    return say(put(state, typingPosition(state), bytes, state.view.mode === 'overwrite'), `Entered ${name}.`);
  };
  const { drawn, width } = glyphOf(text, false);
  const shape = drawn === text ? text + ' '.repeat(Math.max(1, 3 - width)) : '   ';
  return { label: Array.from(text, labelOf).join(' '), text: shape + name, action };
}

function chooseCharacter(state: EditorState, query: string): Outcome {
  assertEditable(state);
  return fillList({
    title: 'Enter a character',
    label: 'Searching',
    filters: 'typing',
    ifEmpty: `No character has "${query}" in its name.`,
    *fill(add) {
      for (const found of yield* searchNames(query)) add(characterItem(found));
    },
  });
}

const commands: Command[] = [
  { name: 'char', argument: 'NAME', help: 'find a character by its name and enter it', run: chooseCharacter },
  {
    name: 'encoding',
    argument: 'NAME',
    help: 'read, type and search text in another encoding, or by FILE.tbl',
    complete: (state, typed) => [
      ...oneOf(ENCODING_NAMES)(state, typed),
      ...completePath(state, typed).filter(
        (path) => isTablePath(path) || (typed !== '' && path.endsWith('/')),
      ),
    ],
    run: (state, name) => setOption(state, 'encoding', name),
  },
];

export const characters: Feature = { commands: [{ title: 'Text and width', commands }] };
