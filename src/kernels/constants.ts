// The layout of the tables that TypeScript fills and the kernels read. Both compilers read this file,
// so it holds only whole numbers.

/** The bytes in one SIMD vector. */
export const VECTOR = 16;
/** The room around each buffer. A kernel may read or write up to half as far past the end of its data. */
export const PADDING = 128;

// findMasked keeps the indexes of the two pattern bytes that it filters by, as 32-bit numbers.
export const NEAR_PROBE = 0;
export const FAR_PROBE = 4;
export const PROBES_SIZE = 8;

// The plan of formatRows has these four vectors for each vector of output. The first three say which
// column goes where, and the last holds the fixed characters.
export const PLAN_HIGH_DIGITS = 0;
export const PLAN_LOW_DIGITS = VECTOR;
export const PLAN_TEXT = 2 * VECTOR;
export const PLAN_FIXED = 3 * VECTOR;
export const PLAN_STEP = 4 * VECTOR;

/** The most bytes that the kernels of hexv's own dump take at once. */
export const GRID_BLOCK = 65536;
/** A byte's style lies this far after it. */
export const STYLE_PLANE = GRID_BLOCK + PADDING;
/** A byte's symbol lies this far after it. */
export const SYMBOL_PLANE = 2 * STYLE_PLANE;

// A cluster, or the start of one, is known by the address of a record with these fields.
export const CLUSTER_JOINING = 0;
export const CLUSTER_STYLE = 2;
/** The symbol for the cluster's first byte. */
export const CLUSTER_SYMBOL = 3;
export const CLUSTER_WIDTH = 4;
export const CLUSTER_HAS_HIDDEN_PART = 5;
export const CLUSTER_TEXT_LENGTH = 6;
/** The cluster that this one continues, or 0, and the code point that it adds. */
export const CLUSTER_PREFIX = 8;
export const CLUSTER_CODE_POINT = 12;
export const CLUSTER_TEXT = 16;

/** In place of a cluster's width: measureLines must stop at it. */
export const UNMEASURED = 255;

// A link is an entry of a hash table. It gives the cluster that a prefix and a code point make.
export const LINK_CLUSTER = 0;
export const LINK_PREFIX = 4;
export const LINK_CODE_POINT = 8;
export const LINK_SIZE = 12;
/** The code points below this have their links with no prefix in order, after the hash table. */
export const ORDERED_LINKS = 0x20000;
/** In place of a link's cluster: the code point does not join the prefix. */
export const NO_JOIN = 1;

// The symbols below 128 are ASCII. An entry of their table has its text first and its length last.
export const SYMBOL_BORDER = 128;
export const SYMBOL_FILLER = 129;
export const SYMBOL_HIDDEN = 130;
export const SYMBOL_LONE_MARK = 131;
export const SYMBOL_UNFIT = 132;
/** This symbol has no entry: the cluster's own text is drawn. */
export const SYMBOL_DRAWN = 133;
export const SYMBOL_SIZE = 4;

// The grid has three styles of its own, and then one for each kind of cluster.
export const STYLE_PLAIN = 0;
export const STYLE_MUTED = 1;
export const STYLE_HIDDEN = 2;
export const FIRST_KIND_STYLE = 3;
export const MAX_STYLES = 16;
/** The escape sequence from one style to another takes this many bytes, with its length in the last. */
export const STYLE_CHANGE_SIZE = VECTOR;

/** measureLines gives each width as a double. */
export const WIDTH_SIZE = 8;

/** For each byte value, its two hex digits and two spaces. */
export const HEX_PAIR_SIZE = 4;
/** For each byte of text, the address of the cluster that starts there. */
export const START_SIZE = 4;

// readRows is told what every row of a dump looks like by a record. These fields are 32-bit numbers, and
// places are in bytes from the start of a row.
export const SHAPE_LENGTH = 0;
export const SHAPE_BYTE_COUNT = 4;
export const SHAPE_LABEL_START = 8;
export const SHAPE_LABEL_END = 12;
export const SHAPE_LABEL_BASE = 16;
/** Where the text is, or -1 if it is not checked. */
export const SHAPE_TEXT_START = 20;
export const SHAPE_IS_BITS = 24;
/** Whether anything may follow the row's length, up to the end of the line. */
export const SHAPE_IS_OPEN = 28;
/** Whether a row that ends in a zero has to be left alone, as that may be padding. */
export const SHAPE_MAY_BE_PADDED = 32;
/** For each character, its value as a hex digit, or -1. */
export const SHAPE_DIGIT_VALUES = 48;
/** For each byte, the character that shows it in the text. */
export const SHAPE_SHOWN = SHAPE_DIGIT_VALUES + 256;
/** For each of up to 256 bytes, where its digits start, as a 32-bit number. */
export const SHAPE_PLACES = SHAPE_SHOWN + 256;
/** For each vector of a row, a vector of the model row, and one with 255 where rows must equal it. */
export const SHAPE_MODEL = SHAPE_PLACES + 4 * 256;
