import { Text } from 'ink';
import type { ComponentProps, ReactElement, ReactNode } from 'react';
import { BACKGROUND, BOLD, DIM, FOREGROUND, INVERSE, PLAIN, UNDERLINE, type Style } from '../grid/style.js';

interface Props {
  readonly style?: Style;
  readonly wrap?: ComponentProps<typeof Text>['wrap'];
  readonly children: ReactNode;
}

/** The text colour of a style, as Ink spells it. */
export function colourOf(style: Style): string | undefined {
  return style & FOREGROUND ? `ansi256(${(style & FOREGROUND) - 1})` : undefined;
}

/** Text in one of the theme's styles. It keeps to one line unless told to wrap. */
export function Styled({ style = PLAIN, wrap = 'truncate-end', children }: Props): ReactElement {
  return (
    <Text
      wrap={wrap}
      color={colourOf(style)}
      backgroundColor={colourOf((style & BACKGROUND) >> 9)}
      bold={Boolean(style & BOLD)}
      dimColor={Boolean(style & DIM)}
      underline={Boolean(style & UNDERLINE)}
      inverse={Boolean(style & INVERSE)}
    >
      {children}
    </Text>
  );
}
