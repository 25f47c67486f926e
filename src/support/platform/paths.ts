import { isAbsolute, join } from 'node:path';
import { existsSync } from '../fs.js';
import { loadBuiltin } from '../packages.js';
import { exactPath } from './process.js';
import { isWindows } from './system.js';

const USER_FOLDERS = {
  state: { xdg: 'XDG_STATE_HOME', underHome: '.local/state', windows: 'LOCALAPPDATA' },
  settings: { xdg: 'XDG_CONFIG_HOME', underHome: '.config', windows: 'APPDATA' },
};

/** Where the last part of a path begins. Windows takes either slash. */
export function startOfName(path: string): number {
  return 1 + Math.max(path.lastIndexOf('/'), isWindows ? path.lastIndexOf('\\') : -1);
}

export function homeFolder(): string {
  return exactPath(process.env.HOME || loadBuiltin('node:os').homedir(), 'HOME');
}

export function temporaryFolder(): string {
  return exactPath(loadBuiltin('node:os').tmpdir(), 'TMPDIR');
}

/** The XDG specification says to ignore a relative path. */
function folderNamedBy(variable: string): string | undefined {
  const base = process.env[variable];
  return base && isAbsolute(base) ? join(exactPath(base, variable), 'hexv') : undefined;
}

/** hexv's own folder for what it remembers, or for its settings. */
export function userFolder(kind: keyof typeof USER_FOLDERS): string {
  const { xdg, underHome, windows } = USER_FOLDERS[kind];
  const chosen = folderNamedBy(xdg);
  if (chosen) return chosen;
  const usual = join(homeFolder(), underHome, 'hexv');
  // Version 1 used the home folder on Windows too, so one that is there stays in use.
  return (isWindows && !existsSync(usual) && folderNamedBy(windows)) || usual;
}
