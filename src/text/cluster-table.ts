import * as layout from '../kernels/constants.js';
import type { Workspace } from '../kernels/workspace.js';
import { KiB, MiB } from '../support/units.js';
import { glyphOf, type Glyph } from './glyph.js';
import { continues, joiningOf } from './joining.js';
import { MAX_CLUSTER_CODE_POINTS } from './segmenter.js';

const LINKS = 512 * KiB;
export const LINK_MASK = LINKS - 1;
export const CLUSTER_TABLE_SIZES = {
  links: layout.LINK_SIZE * (LINKS + layout.ORDERED_LINKS),
  clusters: 6 * MiB,
};

/** What the kernels know of Unicode: the clusters that they have met, and which code point continues which. */
export class ClusterTable {
  private readonly memory: Buffer;
  private readonly view: DataView;
  private clusterBytes = 0;
  private linkCount = 0;

  /** `describe` fills in the fields that its kernel reads of the record `at`, and returns the length of any text. */
  constructor(
    private readonly space: Workspace<keyof typeof CLUSTER_TABLE_SIZES>,
    private readonly ambiguousWide: boolean,
    private readonly describe: (glyph: Glyph, memory: Buffer, at: number) => number,
  ) {
    this.memory = Buffer.from(space.links.buffer);
    this.view = new DataView(space.links.buffer);
  }

  /** Empties the table if it is nearly full. For use between blocks, when no cluster's address is held. */
  makeRoom(): void {
    if (!this.isFull(0.8)) return;
    this.space.links.fill(0);
    this.clusterBytes = this.linkCount = 0;
  }

  /** Adds the link that a kernel stopped for. False if there is no room. */
  addMissed(): boolean {
    if (this.isFull(0.99)) return false;
    const { view } = this;
    const { kernels, links } = this.space;
    const [prefix, codePoint] = [kernels.lastMissedPrefix(), kernels.lastMissedCodePoint()];
    const before = this.textOf(prefix);
    const joins =
      prefix === 0 ||
      ([...before].length < MAX_CLUSTER_CODE_POINTS &&
        continues(before, view.getUint16(prefix + layout.CLUSTER_JOINING, true), codePoint));
    const link = kernels.linkAt(links.byteOffset, LINK_MASK, prefix, codePoint);
    const cluster = joins ? this.addCluster(prefix, codePoint, before) : layout.NO_JOIN;
    view.setUint32(link + layout.LINK_CLUSTER, cluster, true);
    view.setUint32(link + layout.LINK_PREFIX, prefix, true);
    view.setUint32(link + layout.LINK_CODE_POINT, codePoint, true);
    this.linkCount++;
    return true;
  }

  private isFull(share: number): boolean {
    return this.clusterBytes > share * this.space.clusters.length || this.linkCount > (share * LINKS) / 2;
  }

  private textOf(cluster: number): string {
    if (cluster === 0) return '';
    const prefix = this.view.getUint32(cluster + layout.CLUSTER_PREFIX, true);
    return (
      this.textOf(prefix) +
      String.fromCodePoint(this.view.getUint32(cluster + layout.CLUSTER_CODE_POINT, true))
    );
  }

  /** Writes the record of a cluster, and returns its address. `before` is the text of its prefix. */
  private addCluster(prefix: number, codePoint: number, before: string): number {
    const { view } = this;
    const at = this.space.clusters.byteOffset + this.clusterBytes;
    view.setUint16(at + layout.CLUSTER_JOINING, joiningOf(codePoint), true);
    view.setUint32(at + layout.CLUSTER_PREFIX, prefix, true);
    view.setUint32(at + layout.CLUSTER_CODE_POINT, codePoint, true);
    const glyph = glyphOf(before + String.fromCodePoint(codePoint), this.ambiguousWide);
    this.clusterBytes += layout.CLUSTER_TEXT + 4 * Math.ceil(this.describe(glyph, this.memory, at) / 4);
    return at;
  }
}
