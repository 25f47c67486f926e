// Writes the reference pages that are made from the program's own tables.
import { writeFileSync } from 'node:fs';
import { referencePages } from './reference.js';

for (const [path, text] of Object.entries(referencePages())) writeFileSync(path, text);
