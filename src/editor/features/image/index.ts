import type { Span } from '../../../grid/canvas.js';
import { sectionAt } from '../../../images/addresses.js';
import { detectFormat, isExecutable } from '../../../images/detect.js';
import { FORMAT_NAMES } from '../../../images/image.js';
import { ignoreErrors } from '../../../support/errors.js';
import type { Command } from '../../core/command.js';
import { safeText } from '../../core/draw/look.js';
import type { Feature } from '../../core/feature.js';
import { say, type EditorState } from '../../core/state.js';
import { comparison } from '../compare/comparison.js';
import { arrangementFor } from './arrangement.js';
import { announce, setBase, switchImage } from './switch.js';

const commands: Command[] = [
  {
    name: 'image',
    argument: '[FAMILY]',
    help: "show firmware or an executable as it lies in memory, or the file's own bytes again",
    run: (state, family) => switchImage(state, family),
  },
  {
    name: 'image!',
    argument: '[FAMILY]',
    help: 'show the image, reading past a wrong checksum',
    run: (state, family) => switchImage(state, family, true),
  },
  {
    name: 'base',
    argument: '[ADDRESS]',
    help: 'show a raw file as starting at ADDRESS; with none, at offset 0 again',
    run: setBase,
  },
];

function onOpening(state: EditorState): EditorState {
  const { file, image } = state.buffer;
  if (image)
    return image.format === 'bin' || (state.message && image.warnings.length === 0)
      ? state
      : announce(state, image);
  const format = state.message || file.spool ? undefined : ignoreErrors(() => detectFormat(file.source));
  if (!format) return state;
  const offer = isExecutable(format)
    ? 'D shows its code, :image its addresses'
    : ':image shows it as it lies in memory';
  return say(state, `This is ${FORMAT_NAMES[format]}; ${offer}.`);
}

export const image: Feature = {
  commands: [{ title: 'Explore', commands }],
  // A comparison lays both images out itself.
  arrangement: (state) =>
    state.buffer.image && !comparison.get(state) ? arrangementFor(state.buffer.image) : undefined,
  headerFlags: ({ buffer }, theme) =>
    buffer.image && buffer.image.format !== 'bin' ? [['image', theme.accent]] : [],
  status(state, { theme }): Span[] {
    const { image } = state.buffer;
    const section = image && sectionAt(image, image.map.addressOf(state.view.cursor));
    return section ? [[safeText(state, section), theme.accent]] : [];
  },
  open: onOpening,
};
