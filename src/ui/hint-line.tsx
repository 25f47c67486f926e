import { Box } from 'ink';
import type { ReactElement } from 'react';
import type { FooterModel } from '../editor/core/draw/footer.js';
import type { Hint } from '../editor/core/draw/hints.js';
import { BOLD } from '../grid/style.js';
import { Styled } from './styled.js';

interface Props {
  readonly model: FooterModel;
  /** The cells to spare. Hints that do not fit are dropped from the start; without it they wrap. */
  readonly room?: number;
}

const GAP = '  ';

function widthOf(hints: readonly Hint[]): number {
  return hints.map((hint) => hint.join(' ')).join(GAP).length;
}

export function HintLine({ model, room = Infinity }: Props): ReactElement {
  let { hints } = model;
  while (hints.length > 0 && widthOf(hints) > room) hints = hints.slice(1);
  return (
    <Box flexWrap="wrap" columnGap={GAP.length}>
      {hints.map(([key, label]) => (
        <Styled key={key}>
          <Styled style={BOLD}>{key}</Styled> <Styled style={model.colours.muted}>{label}</Styled>
        </Styled>
      ))}
    </Box>
  );
}
