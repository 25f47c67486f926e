import { Text } from 'ink';
import type { ReactElement, ReactNode } from 'react';
import type { Span } from '../grid/canvas.js';
import { BACKGROUND, BOLD, DIM, FOREGROUND, INVERSE, PLAIN, UNDERLINE, type Style } from '../grid/style.js';

interface Props {
  readonly style?: Style;
  readonly children: ReactNode;
}

/** The text colour of a style, as Ink spells it. */
export function colourOf(style: Style): string | undefined {
  return style & FOREGROUND ? `ansi256(${(style & FOREGROUND) - 1})` : undefined;
}

/** Text in one of the theme's styles. It keeps to one line. */
export function Styled({ style = PLAIN, children }: Props): ReactElement {
  return (
    <Text
      wrap="truncate-end"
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

/** Spans on one line. */
export function Line({ spans }: { readonly spans: readonly Span[] }): ReactElement {
  if (spans.length === 1) return <Styled style={spans[0][1]}>{spans[0][0]}</Styled>;
  return (
    <Styled>
      {spans.map(([text, style], index) => (
        <Styled key={index} style={style}>
          {text}
        </Styled>
      ))}
    </Styled>
  );
}
