// Help and completion need only the names, so they are kept apart from the models.

/** As `--terminal` takes them, in the order of `TERMINALS`. */
export const TERMINAL_NAMES = [
  'kitty',
  'ghostty',
  'iterm2',
  'windows-terminal',
  'vscode',
  'terminal.app',
  'alacritty',
  'xterm',
  'gnome-terminal',
  'wezterm',
  'konsole',
  'foot',
  'putty',
  'tmux',
  'tmux-3.3',
  'screen',
  'st',
];
