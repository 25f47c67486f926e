// All of the feature that needs the interpreter. It is loaded on first use, through ../load.ts.
export { fold, follow, move, pick, selectField, unfold } from './moves.js';
export { findProblems, refresh } from './refresh.js';
export { hasTemplateChanged, listTemplates, treeIfKnown, useTemplate } from './templates.js';
export { editField } from './editing.js';
export { repair, spoiledChecksums } from './checksums.js';
