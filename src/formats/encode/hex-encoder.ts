import { workspace } from '../../kernels/workspace.js';
import { ENCODE_BLOCK, NO_TEXT, type Encoder } from './encoder.js';

/** Unbroken hex, through the SIMD kernel. */
export class HexEncoder implements Encoder {
  private readonly space = workspace({ inbox: ENCODE_BLOCK, out: 2 * ENCODE_BLOCK });
  readonly inbox = this.space.inbox;

  constructor(private readonly isUpper = false) {}

  push(bytes: Uint8Array): Uint8Array {
    const { inbox, out, kernels } = this.space;
    if (bytes.buffer !== inbox.buffer) inbox.set(bytes);
    const from = bytes.buffer === inbox.buffer ? bytes.byteOffset : inbox.byteOffset;
    kernels.encodeHex(from, from + bytes.length, out.byteOffset, this.isUpper);
    return out.subarray(0, 2 * bytes.length);
  }

  end(): Uint8Array {
    return NO_TEXT;
  }
}
