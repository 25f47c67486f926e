import { Box } from 'ink';
import type { ReactElement } from 'react';
import stringWidth from 'string-width';
import type { Chrome } from '../editor/view/chrome.js';
import { HintLine } from './hint-line.js';
import { Styled } from './styled.js';

/** The key hints. A message goes in front of them, and takes more lines if it needs them. */
export function Footer({ chrome }: { readonly chrome: Chrome }): ReactElement {
  const { message, columns } = chrome;
  const taken = message ? stringWidth(message.text) + 3 : 0;
  return (
    <Box flexDirection="column" flexShrink={0} minHeight={1} paddingX={1}>
      <Box justifyContent="space-between">
        {message && (
          <Styled style={message.style} wrap="wrap">
            {message.text}
          </Styled>
        )}
        <HintLine chrome={chrome} room={columns - 2 - taken} />
      </Box>
      {message?.details.map((line, index) => (
        <Styled key={index}>{`  ${line}`}</Styled>
      ))}
    </Box>
  );
}
