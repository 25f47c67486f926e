import { Box } from 'ink';
import type { ReactElement } from 'react';
import type { Chrome } from '../editor/view/chrome.js';
import { BOLD } from '../grid/style.js';
import { Styled } from './styled.js';

const ROOM_FOR_FACTS = 50;

/** The file's name and condition on the left; its size and encoding on the right. */
export function Header({ chrome }: { readonly chrome: Chrome }): ReactElement {
  const { name, flags, facts, colours, columns, boxes } = chrome;
  return (
    <Box height={1} flexShrink={0} paddingX={1} gap={2}>
      <Box minWidth={Math.min(name.length, 8)}>
        <Styled style={colours.accent | BOLD} wrap="truncate-start">
          {name}
        </Styled>
      </Box>
      {flags.map(([text, style]) => (
        <Box key={text} flexShrink={0}>
          <Styled style={style}>{text}</Styled>
        </Box>
      ))}
      {columns >= ROOM_FOR_FACTS && (
        <Box flexGrow={1} flexShrink={0} justifyContent="flex-end">
          <Styled style={colours.muted}>{facts.join(boxes ? ' · ' : ', ')}</Styled>
        </Box>
      )}
    </Box>
  );
}
