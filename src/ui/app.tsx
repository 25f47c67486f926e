import { Box, type DOMElement } from 'ink';
import type { ReactElement, RefObject } from 'react';
import type { Chrome } from '../editor/view/chrome.js';
import { Dialog } from './dialog.js';
import { Footer } from './footer.js';
import { Header } from './header.js';
import { ListView } from './list-view.js';
import { PromptLine } from './prompt-line.js';

interface Props {
  readonly chrome: Chrome;
  /** Set to the box reserved for the grid, which the screen layer fills, as it does the status line below. */
  readonly body: RefObject<DOMElement | null>;
  readonly onType: (text: string) => void;
}

export function App({ chrome, body, onType }: Props): ReactElement {
  const { columns, rows, list, prompt, dialog } = chrome;
  return (
    <Box flexDirection="column" width={columns} height={rows}>
      <Header chrome={chrome} />
      {list ? <ListView chrome={chrome} list={list} /> : <Box ref={body} flexGrow={1} />}
      {!list && !prompt && <Box height={1} flexShrink={0} />}
      {prompt ? (
        <PromptLine chrome={chrome} prompt={prompt} onType={onType} />
      ) : dialog !== undefined ? (
        <Dialog chrome={chrome} />
      ) : (
        <Footer chrome={chrome} />
      )}
    </Box>
  );
}
