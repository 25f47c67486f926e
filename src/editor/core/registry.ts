import type { Command, CommandGroup } from './command.js';
import type { Contribution, Feature } from './feature.js';
import { isListPanel, type Panel } from './panel.js';
import { CORE_SETTINGS, type Setting } from './settings.js';

export type KeyMap = ReadonlyMap<string, Command>;

/** Indexes things by each of their names. Two with the same name are a bug, which is caught at start-up. */
function indexBy<Item extends { readonly name: string }>(
  what: string,
  items: readonly Item[],
  namesOf: (item: Item) => readonly string[],
): Map<string, Item> {
  const index = new Map<string, Item>();
  for (const item of items) {
    for (const name of namesOf(item)) {
      const other = index.get(name);
      if (other) throw new Error(`"${other.name}" and "${item.name}" both have the ${what} "${name}"`);
      index.set(name, item);
    }
  }
  return index;
}

export function keysOf({ keys = [], keyPair }: Command): readonly string[] {
  return keyPair ? [...keys, keyPair] : keys;
}

/** All that the features bring, gathered for looking up. */
export class Registry {
  /** In order of first mention, with those of one title joined. */
  readonly groups: readonly CommandGroup[];
  readonly commands: readonly Command[];
  readonly commandsByName: ReadonlyMap<string, Command>;
  readonly keys: KeyMap;
  readonly panels: readonly Panel[];
  /** By the name of the panel. */
  readonly panelKeys: ReadonlyMap<string, KeyMap>;
  readonly settings: ReadonlyMap<string, Setting>;
  readonly contributions: readonly Contribution[];

  constructor(readonly features: readonly Feature[]) {
    const groups = features.flatMap((feature) => feature.commands ?? []);
    this.groups = [...new Set(groups.map(({ title }) => title))].map((title) => ({
      title,
      commands: groups.flatMap((group) => (group.title === title ? group.commands : [])),
    }));
    this.commands = this.groups.flatMap((group) => group.commands);
    this.commandsByName = indexBy('name', this.commands, ({ name, aliases = [] }) => [name, ...aliases]);
    this.keys = indexBy('key', this.commands, keysOf);
    for (const { name, keyPair } of this.commands) {
      const other = keyPair && this.keys.get(keyPair[0]);
      if (other) throw new Error(`"${other.name}" and "${name}" both have the key "${keyPair[0]}"`);
    }
    this.panels = features.flatMap((feature) => feature.panels ?? []);
    this.panelKeys = new Map(
      this.panels.filter(isListPanel).map(({ name, commands }) => [name, indexBy('key', commands, keysOf)]),
    );
    const settings = [...CORE_SETTINGS, ...features.flatMap((feature) => feature.settings ?? [])];
    this.settings = indexBy('name', settings, ({ name }) => [name]);
    this.contributions = features.flatMap((feature) => feature.provides ?? []);
  }
}
