import chalk from 'chalk';
import { measureElement, render, type DOMElement, type Instance } from 'ink';
import { EventEmitter } from 'node:events';
import { createRef } from 'react';
import type { Chrome } from '../editor/view/chrome.js';
import { App } from './app.js';

/** One picture from Ink, and the height of the box that it left for the grid, if any. */
export interface InkFrame {
  readonly text: string;
  readonly bodyHeight: number | undefined;
}

const nothing = (): void => {};

/** Runs Ink against stand-in streams: its frames go to the screen layer, and its keys come from hexv's decoder. */
export class InkChrome {
  private readonly body = createRef<DOMElement>();
  private instance: Instance | undefined;
  private text = '';
  private offered: string | null = null;
  private typed: string | undefined;

  private readonly stdout = Object.assign(new EventEmitter(), {
    columns: 0,
    write: (text: string) => void (this.text = text),
  });

  private readonly stdin = Object.assign(new EventEmitter(), {
    isTTY: true,
    setRawMode: nothing,
    setEncoding: nothing,
    ref: nothing,
    unref: nothing,
    read: (): string | null => {
      const { offered } = this;
      this.offered = null;
      return offered;
    },
  });

  constructor() {
    // The theme decides whether there is colour, not chalk's guess from CI and TERM.
    chalk.level = 2;
  }

  draw(chrome: Chrome): InkFrame {
    this.stdout.columns = chrome.columns;
    const app = <App chrome={chrome} body={this.body} onType={(text) => (this.typed = text)} />;
    if (this.instance) this.instance.rerender(app);
    else {
      this.instance = render(app, {
        stdout: this.stdout as unknown as NodeJS.WriteStream,
        stdin: this.stdin as unknown as NodeJS.ReadStream,
        // In this mode Ink writes whole frames, at once, and under CI too.
        debug: true,
        patchConsole: false,
        exitOnCtrlC: false,
        isScreenReaderEnabled: false,
      });
    }
    // Ink marks a cut with an ellipsis, whose width is ambiguous.
    const text = chrome.boxes ? this.text : this.text.replaceAll('…', '~');
    return { text, bodyHeight: this.body.current ? measureElement(this.body.current).height : undefined };
  }

  /** Gives a character to the prompt's text field, and returns what the field took in, if it is on screen. */
  type(character: string): string | undefined {
    [this.offered, this.typed] = [character, undefined];
    this.stdin.emit('readable');
    this.offered = null;
    return this.typed;
  }
}
