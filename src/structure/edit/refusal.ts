import { HexvError } from '../../support/errors.js';

/** An edit that the format cannot take. Another way of making it may still be tried. */
export class RefusedEdit extends HexvError {}
