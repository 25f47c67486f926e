import type { PieceTree } from '../../bytes/piece-tree.js';
import { ByteStore } from '../../storage/byte-store.js';
import { contentOf, openFile, type OpenFile } from '../../storage/open-file.js';
import { pendingSaveWarning } from '../../storage/pending-save.js';
import { withContext } from '../../support/errors.js';
import { statSync } from '../../support/fs.js';
import { Input } from './input.js';
import { warn } from './report.js';

/** Opens a file for reading at any position. A pipe is first read to its end, into a temporary file. */
export function openWhole(path: string): { content: PieceTree; file?: OpenFile } {
  const stats = path === '-' ? undefined : withContext(path, () => statSync(path));
  if (stats && (stats.isBlockDevice() || (stats.isFile() && stats.size > 0))) {
    const warning = pendingSaveWarning(path);
    if (warning) warn(warning);
    const file = openFile(path);
    return { content: contentOf(file), file };
  }
  const store = new ByteStore();
  const input = new Input(path, {});
  try {
    for (const block of input.blocks()) store.add(block);
  } finally {
    input.close();
  }
  // An empty file still has a mode for its copy to take.
  return { content: store.since(0), file: stats?.isFile() && store.size === 0 ? openFile(path) : undefined };
}
