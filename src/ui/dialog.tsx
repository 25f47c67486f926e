import { Box } from 'ink';
import type { ReactElement } from 'react';
import type { Chrome } from '../editor/view/chrome.js';
import { BOLD } from '../grid/style.js';
import { HintLine } from './hint-line.js';
import { colourOf, Styled } from './styled.js';

const ROWS_FOR_BORDER = 10;

/** A question and the keys that answer it. */
export function Dialog({ chrome }: { readonly chrome: Chrome }): ReactElement {
  const isRoomy = chrome.rows >= ROWS_FOR_BORDER;
  const border = chrome.boxes ? 'round' : 'classic';
  return (
    <Box
      flexDirection="column"
      flexShrink={0}
      paddingX={1}
      borderStyle={isRoomy ? border : undefined}
      borderColor={colourOf(chrome.colours.warning)}
    >
      {chrome.message && isRoomy && (
        <Styled style={chrome.message.style} wrap="wrap">
          {chrome.message.text}
        </Styled>
      )}
      <Styled style={BOLD} wrap={isRoomy ? 'wrap' : 'truncate-end'}>
        {chrome.dialog}
      </Styled>
      <HintLine chrome={chrome} />
    </Box>
  );
}
