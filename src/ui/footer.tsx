import { Box } from 'ink';
import type { ReactElement } from 'react';
import stringWidth from 'string-width';
import type { FooterModel } from '../editor/core/draw/footer.js';
import { Dialog } from './dialog.js';
import { HintLine } from './hint-line.js';
import { PromptLine } from './prompt-line.js';
import { Line } from './styled.js';

const GAP_BEFORE_HINTS = 3;

/** The bottom of the screen: a dialog, a prompt, or the key hints with any message in front of them. */
export function Footer({ model }: { readonly model: FooterModel }): ReactElement {
  const { width, lines, prompt, dialog } = model;
  if (dialog) return <Dialog model={model} />;
  const last = lines.at(-1) ?? [];
  const taken = lines.length > 0 ? stringWidth(last.map(([text]) => text).join('')) + GAP_BEFORE_HINTS : 0;
  return (
    <Box width={width} flexDirection="column" paddingX={1}>
      {lines.slice(0, -1).map((spans, index) => (
        <Line key={index} spans={spans} />
      ))}
      <Box height={1} justifyContent="space-between">
        {lines.length > 0 && <Line spans={last} />}
        {(!prompt || lines.length === 0) && <HintLine model={model} room={width - 2 - taken} />}
      </Box>
      {prompt && <PromptLine prompt={prompt} accent={model.colours.accent} />}
    </Box>
  );
}
