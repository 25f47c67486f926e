import { workspace } from '../../kernels/workspace.js';
import { ENCODE_BLOCK, type Encoder } from './encoder.js';

/** Unbroken base64, through the SIMD kernel. */
export class Base64Encoder implements Encoder {
  private readonly space = workspace({ inbox: ENCODE_BLOCK, out: 2 * ENCODE_BLOCK, group: 3 });
  readonly inbox = this.space.inbox;
  /** How many bytes wait in `group` for the rest of their three. */
  private held = 0;

  push(bytes: Uint8Array): Uint8Array {
    const { inbox, out, group, kernels } = this.space;
    let [at, length] = [0, 0];
    while (this.held % 3 !== 0 && at < bytes.length) group[this.held++] = bytes[at++];
    if (this.held === 3) {
      kernels.encodeBase64(group.byteOffset, group.byteOffset + 3, out.byteOffset);
      [this.held, length] = [0, 4];
    }
    if (bytes.buffer !== inbox.buffer) inbox.set(bytes);
    const from = at + (bytes.buffer === inbox.buffer ? bytes : inbox).byteOffset;
    const groups = Math.floor((bytes.length - at) / 3);
    kernels.encodeBase64(from, from + 3 * groups, out.byteOffset + length);
    for (at += 3 * groups; at < bytes.length; at++) group[this.held++] = bytes[at];
    return out.subarray(0, length + 4 * groups);
  }

  end(): Uint8Array {
    const text = Buffer.from(this.space.group.toString('base64', 0, this.held));
    this.held = 0;
    return text;
  }
}
