// Prints how often each terminal's rules agree with the measurements in ../shared/terminals, for docs/width.md.
import { agreementTable } from '../test/support/terminal-widths.js';

for (const row of agreementTable()) console.log(`| ${row.join(' | ')} |`);
