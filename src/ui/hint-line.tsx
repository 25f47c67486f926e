import { Box } from 'ink';
import type { ReactElement } from 'react';
import type { Chrome } from '../editor/view/chrome.js';
import type { Hint } from '../editor/view/hints.js';
import { BOLD } from '../grid/style.js';
import { Styled } from './styled.js';

interface Props {
  readonly chrome: Chrome;
  /** The cells to spare. Hints that do not fit are dropped from the start; without it they wrap. */
  readonly room?: number;
}

const GAP = '  ';

function widthOf(hints: readonly Hint[]): number {
  return hints.map((hint) => hint.join(' ')).join(GAP).length;
}

export function HintLine({ chrome, room = Infinity }: Props): ReactElement {
  let { hints } = chrome;
  while (hints.length > 0 && widthOf(hints) > room) hints = hints.slice(1);
  return (
    <Box flexWrap="wrap" columnGap={GAP.length}>
      {hints.map(([key, label]) => (
        <Styled key={key}>
          <Styled style={BOLD}>{key}</Styled> <Styled style={chrome.colours.muted}>{label}</Styled>
        </Styled>
      ))}
    </Box>
  );
}
