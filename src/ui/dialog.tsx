import { Box } from 'ink';
import type { ReactElement } from 'react';
import type { FooterModel } from '../editor/core/draw/footer.js';
import { HintLine } from './hint-line.js';
import { colourOf, Line } from './styled.js';

/** A question and the keys that answer it. */
export function Dialog({ model }: { readonly model: FooterModel }): ReactElement {
  const { width, lines, dialog, colours } = model;
  return (
    <Box
      width={width}
      flexDirection="column"
      paddingX={1}
      borderStyle={dialog?.border}
      borderColor={colourOf(colours.warning)}
    >
      {lines.map((spans, index) => (
        <Line key={index} spans={spans} />
      ))}
      <HintLine model={model} />
    </Box>
  );
}
