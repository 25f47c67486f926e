import type { InputEvent } from '../editor/core/input.js';
import { layoutOf } from '../editor/core/layout.js';
import type { Dialog, Overlay } from '../editor/core/overlay.js';
import { Session, type Host } from '../editor/core/session.js';
import { say, type EditorState } from '../editor/core/state.js';
import { ignoreErrors } from '../support/errors.js';
import { ENDING_SIGNALS } from '../support/platform/process.js';
import { canSuspend } from '../support/platform/terminal.js';
import type { FullScreen } from './full-screen.js';
import { probeWidths } from './probe.js';
import { Renderer, type Painter } from './renderer.js';

/** How a session ended. */
export type Ending =
  | { readonly by: 'quit' }
  | { readonly by: 'signal'; readonly signal: NodeJS.Signals }
  | { readonly by: 'error'; readonly error: unknown };

/** After this long with no key, the panels that follow the cursor catch up with it. */
const PAUSE_MS = 40;

/** Runs a session in a terminal: keys in, frames out, and the terminal put back however it ends. */
export class TerminalHost implements Host {
  readonly session: Session;
  private readonly renderer = new Renderer();
  private shownOverlay: Overlay | undefined;
  private pause: NodeJS.Timeout | undefined;
  private probing: Promise<unknown> = Promise.resolve();
  private pendingFrame: NodeJS.Immediate | undefined;
  /** Set while the session runs. */
  private onEnd: ((ending: Ending) => void) | undefined;

  constructor(
    private readonly terminal: FullScreen,
    state: EditorState,
  ) {
    this.session = new Session(state, this);
  }

  /** Takes over the terminal and draws the first screen; only then does it load the painter. Resolves with the terminal restored. */
  run(loadPainter: () => Promise<Painter>): Promise<Ending> {
    const hangUp = (): void => this.end({ by: 'signal', signal: 'SIGHUP' });
    process.on('uncaughtException', (error) => this.end({ by: 'error', error }));
    for (const signal of ENDING_SIGNALS) process.on(signal, () => this.end({ by: 'signal', signal }));
    // A write past `ulimit -f` raises this. Node ignores it, but Ink would die of it unless someone else listens.
    process.on('SIGXFSZ', () => {});
    process.stdout.on('error', hangUp).on('resize', () => this.redraw());
    const ending = new Promise<Ending>((resolve) => (this.onEnd = resolve));
    try {
      this.terminal.enter();
      this.paint();
    } catch (error) {
      this.end({ by: 'error', error });
      return ending;
    }
    // The first frame only guesses at widths.
    this.refresh();
    if (canSuspend) process.on('SIGTSTP', this.suspend).on('SIGCONT', this.resume);
    this.terminal.keyboard.listen((inputs) => this.receive(inputs), hangUp);
    setImmediate(async () => {
      this.renderer.painter = await loadPainter();
      this.paint();
    });
    return ending;
  }

  refresh(): void {
    this.pendingFrame ??= setImmediate(() => this.paint());
  }

  redraw(): void {
    this.renderer.screen.invalidate();
    this.session.perform((state) => ({ ...state, display: { ...state.display, ...this.terminal.size } }));
  }

  hasShown(dialog: Dialog): boolean {
    return this.shownOverlay === dialog;
  }

  readonly suspend = (): void => {
    if (!canSuspend)
      return this.session.perform((state) => say(state, 'This system cannot suspend a program.', 'warning'));
    this.terminal.leave();
    process.off('SIGTSTP', this.suspend);
    // The whole group stops, as it would for the terminal's own Ctrl-Z. This returns on `fg`.
    process.kill(0, 'SIGTSTP');
    process.on('SIGTSTP', this.suspend);
    this.resume();
  };

  probe(clusters: readonly string[]): Promise<Map<string, number> | undefined> {
    const write = (text: string): void => {
      this.terminal.write(`\x1b[${this.terminal.size.rows}H${text}`);
      this.renderer.screen.blankRow(this.terminal.size.rows - 1);
      this.paint();
    };
    // One at a time, or the answers would be mixed up.
    const measuring = this.probing.then(() => probeWidths(this.terminal.keyboard, write, clusters));
    this.probing = measuring;
    return measuring;
  }

  setClipboard(text: Uint8Array): void {
    this.terminal.write(`\x1b]52;c;${Buffer.from(text).toString('base64')}\x07`);
  }

  quit(): void {
    // Answers still on their way would otherwise land in the shell.
    void this.probing.then(() => this.end({ by: 'quit' }));
  }

  private readonly resume = (): void => {
    this.terminal.enter();
    // The window may have been resized while hexv was not the one to be told.
    process.kill(process.pid, 'SIGWINCH');
    this.redraw();
  };

  private receive(inputs: InputEvent[]): void {
    clearTimeout(this.pause);
    this.pause = setTimeout(() => {
      this.pause = undefined;
      if (this.renderer.hasStalePanel) this.paint();
    }, PAUSE_MS);
    this.session.receive(inputs);
    // This is not left to the next turn of the event loop, since background work may be ahead in the queue.
    if (this.pendingFrame) this.paint();
  }

  private paint(): void {
    clearImmediate(this.pendingFrame);
    this.pendingFrame = undefined;
    if (!this.onEnd) return;
    const { state } = this.session;
    this.terminal.setMouse(state.settings.mouse);
    this.terminal.write(this.renderer.render(state, this.pause !== undefined));
    if (this.renderer.painter && layoutOf(state).fits) this.shownOverlay = state.overlay;
  }

  private end(ending: Ending): void {
    const { onEnd } = this;
    this.onEnd = undefined;
    ignoreErrors(() => this.terminal.leave());
    onEnd?.(ending);
  }
}
