import { Box } from 'ink';
import type { ReactElement } from 'react';
import stringWidth from 'string-width';
import type { Chrome, ListModel } from '../editor/view/chrome.js';
import { BOLD, INVERSE, PLAIN } from '../grid/style.js';
import { colourOf, Styled } from './styled.js';

interface Props {
  readonly chrome: Chrome;
  readonly list: ListModel;
}

/** Help, pending changes and every other list: a title over rows of a label and a text. */
export function ListView({ chrome: { colours, boxes }, list }: Props): ReactElement {
  const padded = (label: string): string =>
    label + ' '.repeat(Math.max(0, list.labelWidth - stringWidth(label)) + 2);
  return (
    <Box
      flexDirection="column"
      flexGrow={1}
      flexBasis={0}
      paddingX={1}
      borderStyle={boxes ? 'round' : 'classic'}
      borderColor={colourOf(colours.muted)}
    >
      <Box justifyContent="space-between" flexShrink={0}>
        <Styled style={BOLD}>{list.title}</Styled>
        <Box flexShrink={0}>
          <Styled style={colours.muted}>{list.position}</Styled>
        </Box>
      </Box>
      {list.rows.map(({ label, text, isSelected }, index) => (
        <Box key={index} height={1} flexShrink={0}>
          {label === undefined ? (
            <Styled style={colours.warning | BOLD}>{text}</Styled>
          ) : (
            <Styled style={isSelected ? INVERSE : PLAIN}>
              <Styled style={colours.accent}>{padded(label)}</Styled>
              {text}
            </Styled>
          )}
        </Box>
      ))}
    </Box>
  );
}
