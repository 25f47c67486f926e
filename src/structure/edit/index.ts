// Changes a field, and what depends on it. A refusal is a HexvError with the reason; the source is never written.
export { repairChecksums, type Repair } from './repair.js';
export type { Edit, FieldChange, FieldProblem } from './report.js';
export { editableText, setField } from './set-field.js';
