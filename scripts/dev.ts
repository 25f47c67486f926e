// `npm run dev -- ARGUMENTS` runs the source as it is. Only the data files are built.
import { buildDataFiles } from './build/data-files.js';

await buildDataFiles();
// npm moves to the package's folder, but the arguments name files where the user is.
process.chdir(process.env.INIT_CWD ?? '.');
await import('../src/main.js');
