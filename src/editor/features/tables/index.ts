import { TERMINAL_NAMES } from '../../../text/terminals/names.js';
import { oneOf } from '../../core/command.js';
import type { Feature } from '../../core/feature.js';
import { awaiting } from '../../core/scheduler.js';
import { startTask } from '../../core/task.js';

export const tables: Feature = {
  commands: [
    {
      title: 'Text and width',
      commands: [
        {
          name: 'table',
          argument: '[TERMINAL]',
          help: 'list why the tables in the text are crooked, in any terminal or in one',
          complete: oneOf(TERMINAL_NAMES),
          run: (_, argument) =>
            startTask({
              label: 'Measuring',
              kind: 'blocks',
              job: awaiting(import('./list.js')),
              onDone: (state, { listCauses }) => listCauses(state, argument),
            }),
        },
      ],
    },
  ],
};
