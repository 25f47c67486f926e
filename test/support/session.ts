import { setImmediate as nextTurn } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { readRange } from '../../src/bytes/source.js';
import { Session } from '../../src/editor/core/session.js';
import { DEFAULT_SETTINGS } from '../../src/editor/core/settings.js';
import { initialState } from '../../src/editor/core/workspace.js';
import { REGISTRY } from '../../src/editor/features/index.js';
import { openFile, type OpenOptions } from '../../src/storage/open-file.js';
import { KeyDecoder } from '../../src/terminal/key-decoder.js';
import { decodeReads, type SILENCE } from './sequences.js';

const nothing = () => {};

let latest: Session | undefined;

/** The editor with no terminal, for tests that need thousands of keys. It closes the one made before it. */
export function bareEditor(path: string, options?: OpenOptions) {
  latest?.close('closed');
  const state = initialState(openFile(path, options), {
    registry: REGISTRY,
    settings: { ...DEFAULT_SETTINGS, features: new Map([['remember', false]]) },
    display: { columns: 80, rows: 24, isUtf8: true, colours: 256 },
  });
  const session = (latest = new Session(state, {
    refresh: nothing,
    redraw: nothing,
    suspend: nothing,
    quit: nothing,
    setClipboard: nothing,
    hasShown: () => true,
    probe: async () => undefined,
  }));
  session.startFeatures();
  onTestFinished(() => void session.close('closed'));
  return {
    session,
    bytes: () => readRange(session.state.buffer.document, 0, Infinity),
    /** Sends what a terminal would, and waits for any task that it starts. */
    async press(...reads: (string | typeof SILENCE)[]) {
      session.receive(decodeReads(new KeyDecoder(), reads).filter((event) => event.type !== 'cursor-report'));
      while (session.isBusy) await nextTurn();
      return session.state;
    },
  };
}
