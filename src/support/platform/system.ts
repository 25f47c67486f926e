// This folder holds all that differs between Linux, macOS and Windows. Nothing outside it asks which one this is.
export const isLinux = process.platform === 'linux';
export const isMac = process.platform === 'darwin';
export const isWindows = process.platform === 'win32';
