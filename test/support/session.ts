import { setImmediate as nextTurn } from 'node:timers/promises';
import { readRange } from '../../src/bytes/source.js';
import { Session } from '../../src/editor/session.js';
import { DEFAULT_SETTINGS } from '../../src/editor/settings.js';
import { initialState } from '../../src/editor/state.js';
import { openFile, type OpenOptions } from '../../src/storage/open-file.js';
import { KeyDecoder } from '../../src/terminal/key-decoder.js';
import { utf8 } from '../../src/text/encoding.js';
import { Segmenter } from '../../src/text/segmenter.js';
import { decodeReads } from './sequences.js';

const nothing = () => {};

/** The editor with no terminal, for tests that need thousands of keys. */
export function bareEditor(path: string, options?: OpenOptions) {
  const state = initialState(openFile(path, options), {
    segmenter: new Segmenter(utf8),
    settings: DEFAULT_SETTINGS,
    display: { columns: 80, rows: 24, isUtf8: true },
  });
  const session = new Session(state, {
    refresh: nothing,
    redraw: nothing,
    suspend: nothing,
    quit: nothing,
    setClipboard: nothing,
    probe: async () => undefined,
  });
  return {
    session,
    bytes: () => readRange(session.state.document, 0, Infinity),
    async press(keys: string) {
      const decoder = new KeyDecoder();
      session.receive(decodeReads(decoder, [keys]).filter((event) => event.type !== 'cursor-report'));
      while (session.isBusy) await nextTurn();
      return session.state;
    },
  };
}
