import { Box, Text } from 'ink';
import TextInput from 'ink-text-input';
import type { ReactElement } from 'react';
import type { PromptModel } from '../editor/core/draw/footer.js';
import { BOLD, type Style } from '../grid/style.js';
import { Styled } from './styled.js';

interface Props {
  readonly prompt: PromptModel;
  readonly accent: Style;
}

const nothing = (): void => {};

/**
 * The text field draws the line up to the cursor, the cursor at its end and the placeholder. It is given no
 * keys, because it edits by UTF-16 unit and would halve an emoji. The editor edits the line by cluster.
 */
export function PromptLine({ prompt, accent }: Props): ReactElement {
  const { label, placeholder, before, at, after } = prompt;
  const isAtEnd = at === '';
  return (
    <Box height={1}>
      <Styled>
        <Styled style={accent | BOLD}>{label}</Styled>
        {/* A new key puts the field's own cursor back at its end. */}
        <TextInput
          key={before}
          value={before}
          placeholder={isAtEnd ? ` ${placeholder}` : ''}
          showCursor={isAtEnd}
          onChange={nothing}
        />
        <Text inverse>{at}</Text>
        {after}
      </Styled>
    </Box>
  );
}
