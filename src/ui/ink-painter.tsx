import chalk from 'chalk';
import { render, type Instance } from 'ink';
import { EventEmitter } from 'node:events';
import type { ReactElement } from 'react';
import type { FooterModel } from '../editor/core/draw/footer.js';
import type { HeaderModel } from '../editor/core/draw/header.js';
import type { RowModel } from '../editor/core/draw/lists.js';
import type { Painter } from '../terminal/renderer.js';
import { Footer } from './footer.js';
import { Header } from './header.js';
import { Rows } from './rows.js';

const nothing = (): void => {};

/** An Ink app that is only as large as what it shows. It draws into a string, for the screen layer to place. */
class InkRoot {
  private instance: Instance | undefined;
  private frame = '';

  private readonly stdout = Object.assign(new EventEmitter(), {
    columns: 0,
    write: (frame: string) => void (this.frame = frame),
  });

  /** hexv decodes the keys itself, so Ink's input stays silent. */
  private readonly stdin = Object.assign(new EventEmitter(), {
    isTTY: true,
    setRawMode: nothing,
    setEncoding: nothing,
    ref: nothing,
    unref: nothing,
  });

  draw(element: ReactElement, width: number): string[] {
    this.stdout.columns = width;
    if (this.instance) this.instance.rerender(element);
    else {
      this.instance = render(element, {
        stdout: this.stdout as unknown as NodeJS.WriteStream,
        stdin: this.stdin as unknown as NodeJS.ReadStream,
        // In this mode Ink writes whole frames, at once, and under CI too.
        debug: true,
        patchConsole: false,
        exitOnCtrlC: false,
        isScreenReaderEnabled: false,
      });
    }
    return this.frame.split('\n');
  }
}

export class InkPainter implements Painter {
  private readonly roots = { header: new InkRoot(), footer: new InkRoot(), rows: new InkRoot() };

  constructor() {
    // The theme decides whether there is colour, not chalk's guess from CI and TERM.
    chalk.level = 2;
  }

  header(model: HeaderModel): string[] {
    return this.roots.header.draw(<Header model={model} />, model.width);
  }

  footer(model: FooterModel): string[] {
    return this.roots.footer.draw(<Footer model={model} />, model.width);
  }

  rows(models: readonly RowModel[]): string[] {
    return this.roots.rows.draw(<Rows models={models} />, models[0].width);
  }
}
