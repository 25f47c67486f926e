interface Placed {
  readonly address: number;
  readonly size: number;
}

/** The part of an item that no later one hides. */
export interface Visible<Item> extends Placed {
  readonly item: Item;
}

/** Sorts items by address. Where they overlap, the later in the list wins, as it would when loaded. */
export function visibleParts<Item extends Placed>(items: readonly Item[]): Visible<Item>[] {
  const overlay = (from: number, to: number): Visible<Item>[] => {
    if (to - from === 1) {
      const item = items[from];
      return item.size > 0 ? [{ address: item.address, size: item.size, item }] : [];
    }
    const middle = (from + to) >>> 1;
    const [under, over] = [overlay(from, middle), overlay(middle, to)];
    const merged: Visible<Item>[] = [];
    let [next, covered] = [0, 0];
    for (const part of under) {
      const end = part.address + part.size;
      for (let start = Math.max(part.address, covered); start < end; start = Math.max(start, covered)) {
        const stop = Math.min(end, over[next]?.address ?? end);
        if (start < stop)
          merged.push(
            stop - start === part.size ? part : { address: start, size: stop - start, item: part.item },
          );
        if (stop === end) break;
        covered = over[next].address + over[next].size;
        merged.push(over[next++]);
      }
    }
    return merged.concat(over.slice(next));
  };
  return items.length === 0 ? [] : overlay(0, items.length);
}
