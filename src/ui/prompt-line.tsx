import { Box, Text } from 'ink';
import TextInput from 'ink-text-input';
import type { ReactElement } from 'react';
import type { Chrome, PromptModel } from '../editor/view/chrome.js';
import { BOLD } from '../grid/style.js';
import { HintLine } from './hint-line.js';
import { Styled } from './styled.js';

interface Props {
  readonly chrome: Chrome;
  readonly prompt: PromptModel;
  /** Called with what was typed into the field. */
  readonly onType: (text: string) => void;
}

/**
 * The prompt, under a line that says how it reads so far. The field holds the text before the cursor
 * and only ever has text added: it would halve an emoji, so the editor does the deleting and moving.
 */
export function PromptLine({ chrome, prompt, onType }: Props): ReactElement {
  const { label, placeholder, before, at, after, reading } = prompt;
  const { message } = chrome;
  const spans = message ? [[message.text, message.style] as const] : reading;
  return (
    <Box flexDirection="column" flexShrink={0} paddingX={1}>
      <Box height={1}>
        {spans.length === 0 ? (
          <HintLine chrome={chrome} room={chrome.columns - 2} />
        ) : (
          <Styled>
            {spans.map(([text, style], index) => (
              <Styled key={index} style={style}>
                {text}
              </Styled>
            ))}
          </Styled>
        )}
      </Box>
      <Styled>
        <Styled style={chrome.colours.accent | BOLD}>{label}</Styled>
        {/* A new key puts the field's own cursor back at its end. */}
        <TextInput
          key={before}
          value={before}
          placeholder={at === '' ? ` ${placeholder}` : ''}
          showCursor={at === ''}
          onChange={(value) => onType(value.slice(before.length))}
        />
        <Text inverse>{at}</Text>
        {after}
      </Styled>
    </Box>
  );
}
