// AssemblyScript, compiled to dist/data/kernels.wasm. Arguments are addresses in the caller's memory.
// Each kernel may read, and write, up to 64 bytes past the end of what it is given.
// V8 builds vector constants anew in each turn of a loop that may not run at all, so the hottest test last.
export { encodeBase64 } from './base64';
export { commonLength, countByte, findMasked } from './scan';
export { decodeHex, encodeHex, formatRows, lastRunStart, lastWritten } from './hex';
export {
  classifyBytes,
  formatGrid,
  lastMissedCodePoint,
  lastMissedPrefix,
  linkAt,
  segmentUtf8,
} from './grid';
export { lastColumn, lastLineCount, lastStopWasMiss, measureLines } from './width';
export { lastRowCount, readRows } from './rows';
