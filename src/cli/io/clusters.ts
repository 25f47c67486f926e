import { ClusterStream } from '../../text/cluster-stream.js';
import type { Segmenter } from '../../text/segmenter.js';
import type { TextWindow } from '../../text/text-window.js';
import type { Input } from './input.js';

/** An input as clusters, a block at a time. Each window is valid until the next. No cluster spans two inputs. */
export function* windowsOf(inputs: Input | readonly Input[], segmenter: Segmenter): Generator<TextWindow> {
  const stream = new ClusterStream(segmenter);
  for (const input of [inputs].flat()) {
    stream.restart(input.start);
    for (let count = 1; count > 0; stream.discard()) {
      stream.add((count = input.read(stream.space)));
      yield stream.window;
    }
  }
}
