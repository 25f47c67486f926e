// All of this feature that loads late.
export { loadCapstone } from '../../../code/capstone.js';
export { follow, goToEntry, listSymbols, move, pick, toggleStart } from './moves.js';
export { offerPatches, patchInstruction } from './patching.js';
export { contentOf, instructionMarks } from './rows.js';
export { readFile } from './view.js';
