import { Box } from 'ink';
import type { ReactElement } from 'react';
import type { HeaderModel } from '../editor/core/draw/header.js';
import { Line } from './styled.js';

/** The file's name and condition on the left; its type, size and encoding on the right. */
export function Header({
  model: { width, name, flags, facts },
}: {
  readonly model: HeaderModel;
}): ReactElement {
  return (
    <Box width={width} height={1} paddingX={1} justifyContent="space-between">
      <Box gap={2} flexShrink={0}>
        {[name, ...flags].map((span, index) => (
          <Line key={index} spans={[span]} />
        ))}
      </Box>
      <Line spans={[facts]} />
    </Box>
  );
}
