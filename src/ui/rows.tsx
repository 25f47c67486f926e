import { Box } from 'ink';
import type { ReactElement } from 'react';
import type { RowModel } from '../editor/core/draw/lists.js';
import { Line } from './styled.js';

/** Rows of a list, one line each: a label in its column, the text, and a note at the right edge. */
export function Rows({ models }: { readonly models: readonly RowModel[] }): ReactElement {
  return (
    <Box flexDirection="column">
      {models.map(({ width, labelWidth, label, text, note }, index) => (
        <Box key={index} width={width} height={1}>
          {labelWidth > 0 && (
            <Box width={labelWidth} flexShrink={0}>
              <Line spans={label} />
            </Box>
          )}
          <Line spans={text} />
          {note.length > 0 && (
            <Box flexGrow={1} flexShrink={0} justifyContent="flex-end">
              <Line spans={note} />
            </Box>
          )}
        </Box>
      ))}
    </Box>
  );
}
