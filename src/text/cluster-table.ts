import * as layout from '../kernels/constants.js';
import type { Workspace } from '../kernels/workspace.js';
import { KiB, MiB } from '../support/units.js';
import { glyphOf, type Glyph } from './glyph.js';
import { continues, joiningOf } from './joining.js';
import { MAX_CLUSTER_CODE_POINTS } from './segmenter.js';

const LINKS = 512 * KiB;
export const LINK_MASK = LINKS - 1;
export const CLUSTER_TABLE_SIZES = { links: layout.LINK_SIZE * LINKS, clusters: 4 * MiB };

/** What the kernels know of Unicode: the clusters that they have met, and which code point continues which. */
export class ClusterTable {
  private readonly memory: Buffer;
  /** The text of each cluster, by its address. */
  private readonly texts = new Map<number, string>();
  private clusterBytes = 0;
  private linkCount = 0;

  /** `describe` fills in the fields of a record that its kernel reads, and returns the length of any text in it. */
  constructor(
    private readonly space: Workspace<keyof typeof CLUSTER_TABLE_SIZES>,
    private readonly ambiguousWide: boolean,
    private readonly describe: (glyph: Glyph, record: Buffer) => number,
  ) {
    this.memory = Buffer.from(space.links.buffer);
  }

  /** Empties the table if it is nearly full. For use between blocks, when no cluster's address is held. */
  makeRoom(): void {
    if (!this.isFull(0.8)) return;
    this.space.links.fill(0);
    this.texts.clear();
    this.clusterBytes = this.linkCount = 0;
  }

  /** Adds the link that a kernel stopped for. False if there is no room. */
  addMissed(): boolean {
    if (this.isFull(0.99)) return false;
    const { memory } = this;
    const { kernels, links } = this.space;
    const [prefix, codePoint] = [kernels.lastMissedPrefix(), kernels.lastMissedCodePoint()];
    const before = this.texts.get(prefix) ?? '';
    const joins =
      prefix === 0 ||
      ([...before].length < MAX_CLUSTER_CODE_POINTS &&
        continues(before, memory.readUInt16LE(prefix + layout.CLUSTER_JOINING), codePoint));
    const link = kernels.linkAt(links.byteOffset, LINK_MASK, prefix, codePoint);
    memory.writeUInt32LE(
      joins ? this.addCluster(before, codePoint) : layout.NO_JOIN,
      link + layout.LINK_CLUSTER,
    );
    memory.writeUInt32LE(prefix, link + layout.LINK_PREFIX);
    memory.writeUInt32LE(codePoint, link + layout.LINK_CODE_POINT);
    this.linkCount++;
    return true;
  }

  private isFull(share: number): boolean {
    return this.clusterBytes > share * this.space.clusters.length || this.linkCount > (share * LINKS) / 2;
  }

  /** Writes the record of a cluster, and returns its address. */
  private addCluster(before: string, codePoint: number): number {
    const text = before + String.fromCodePoint(codePoint);
    const record = this.space.clusters.subarray(this.clusterBytes);
    record.writeUInt16LE(joiningOf(codePoint), layout.CLUSTER_JOINING);
    const length = this.describe(glyphOf(text, this.ambiguousWide), record);
    this.clusterBytes += layout.CLUSTER_TEXT + 4 * Math.ceil(length / 4);
    this.texts.set(record.byteOffset, text);
    return record.byteOffset;
  }
}
