import { NO_TEXT, type Encoder } from './encoder.js';

export class Base64Encoder implements Encoder {
  /** Bytes short of a group of three. */
  private held = NO_TEXT;

  push(bytes: Uint8Array): Uint8Array {
    const all = Buffer.concat([this.held, bytes]);
    const whole = all.length - (all.length % 3);
    this.held = all.subarray(whole);
    return Buffer.from(all.toString('base64', 0, whole), 'latin1');
  }

  end(): Uint8Array {
    const text = this.held.toString('base64');
    this.held = NO_TEXT;
    return Buffer.from(text);
  }
}
