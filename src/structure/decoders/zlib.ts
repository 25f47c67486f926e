import { loadBuiltin } from '../../support/packages.js';
import { SHORT, type Stream } from '../reader/stream.js';
import { damaged, unended, type Decoder } from './decoder.js';

/** The part of a zlib stream that Node's own synchronous calls use. It offers no other way to inflate in steps. */
interface Engine {
  _handle: {
    writeSync(
      flush: number,
      input: Buffer,
      at: number,
      length: number,
      output: Buffer,
      outAt: number,
      room: number,
    ): void;
    onerror(message: string): void;
    close(): void;
  };
  /** The room left in the output, and the bytes left in the input. */
  _writeState: Uint32Array;
}

export class ZlibDecoder implements Decoder {
  isOver = false;
  taken = 0;
  private engine: Engine | undefined;
  private error: string | undefined;

  constructor(
    private readonly input: Stream,
    isRaw: boolean,
  ) {
    const zlib = loadBuiltin('node:zlib');
    this.engine = new (isRaw ? zlib.InflateRaw : zlib.Inflate)({ chunkSize: 64 }) as unknown as Engine;
    this.engine._handle.onerror = (message) => void (this.error = message);
  }

  step(output: Buffer, at: number): number {
    const left = this.input.size - this.taken;
    const input = this.input.view(this.taken, Math.min(SHORT, left));
    const { engine } = this;
    if (!engine) return 0;
    // Told that no more will come, zlib reports a stream that is cut.
    const flush = left === 0 ? loadBuiltin('node:zlib').constants.Z_FINISH : 0;
    engine._handle.writeSync(flush, input, 0, input.length, output, at, output.length - at);
    if (this.error) throw this.error === 'unexpected end of file' ? unended() : damaged(this.error);
    const [room, unread] = engine._writeState;
    this.taken += input.length - unread;
    this.isOver = room > 0 && (unread > 0 || left === 0);
    return output.length - at - room;
  }

  close(): void {
    // The stream's own `close` waits for the event loop, and so would hold every engine until a walk ends.
    this.engine?._handle.close();
    this.engine = undefined;
  }
}
