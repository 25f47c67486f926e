// The settings format, version 1. docs/formats.md describes it.
import { join } from 'node:path';
import { readSmallText } from '../../storage/files.js';
import { causeOf, HexvError, isExpected } from '../../support/errors.js';
import { existsSync } from '../../support/fs.js';
import { userFolder } from '../../support/platform/paths.js';
import { plural } from '../../support/units.js';
import { withBinding } from './keymap.js';
import type { Registry } from './registry.js';
import { assign, DEFAULT_SETTINGS, splitAssignment, type Settings } from './settings.js';
import type { Message } from './state.js';

const VERSION = 1;

export interface LoadedSettings {
  readonly settings: Settings;
  /** Each names its line. */
  readonly mistakes: readonly string[];
}

/** A line with a mistake is left out, and the others still count. */
export function parseSettings(registry: Registry, text: string): LoadedSettings {
  let settings = DEFAULT_SETTINGS;
  const mistakes: string[] = [];
  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    const [name, value] = splitAssignment(line);
    if (line.trim() === '' || name.startsWith('#')) continue;
    const bare = value.replace(/\s+#.*/, '');
    if (name.toLowerCase() === 'version' && Number(bare) > VERSION)
      return {
        settings: DEFAULT_SETTINGS,
        mistakes: [`line ${index + 1}: version ${bare} of the format needs a newer hexv`],
      };
    try {
      if (name.toLowerCase() === 'bind')
        settings = withBinding(registry, settings, line.trim().slice(name.length));
      else if (name.toLowerCase() !== 'version') settings = assign(registry.settings, settings, name, bare);
      else if (bare !== `${VERSION}`) throw new HexvError(`expected "version = ${VERSION}"`);
    } catch (error) {
      if (!isExpected(error)) throw error;
      mistakes.push(`line ${index + 1}: ${causeOf(error)}`);
    }
  }
  return { settings, mistakes };
}

const MISTAKES_SHOWN = 8;

/** The user's settings, and what there is to say about their file. */
export function loadSettings(registry: Registry): { settings: Settings; complaint?: Message } {
  const path = join(userFolder('settings'), 'settings.conf');
  try {
    const { settings, mistakes } = parseSettings(registry, existsSync(path) ? readSmallText(path) : '');
    if (mistakes.length === 0) return { settings };
    const text = `${plural(mistakes.length, 'mistake')} in ${path}:`;
    return { settings, complaint: { text, tone: 'warning', details: mistakes.slice(0, MISTAKES_SHOWN) } };
  } catch (error) {
    if (!isExpected(error)) throw error;
    return {
      settings: DEFAULT_SETTINGS,
      complaint: { text: `Settings not read: ${causeOf(error)}.`, tone: 'warning' },
    };
  }
}
