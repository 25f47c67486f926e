import { ENCODING_NAMES, encodingNamed } from '../../text/encodings.js';
import { Segmenter } from '../../text/segmenter.js';
import { oneOf, type CommandGroup } from './command.js';

export const text: CommandGroup = {
  title: 'Text',
  commands: [
    {
      name: 'encoding',
      argument: 'NAME',
      help: 'read the text column in another encoding',
      complete: oneOf(ENCODING_NAMES),
      run: (state, name) => ({
        ...state,
        segmenter: new Segmenter(encodingNamed(name), state.segmenter.ambiguousWide),
      }),
    },
  ],
};
