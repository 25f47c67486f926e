// The words that describe a stored checksum, in the shell, in the editor and in what is remembered.

export const ENDIANS = ['le', 'be'] as const;
export type Endian = (typeof ENDIANS)[number];

/** How a checksum's own bytes count when they lie within its range. */
export const OWN_BYTES = ['skip', 'zero', 'ff'] as const;
export type OwnBytes = (typeof OWN_BYTES)[number];
