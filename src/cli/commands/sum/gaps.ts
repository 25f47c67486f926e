export const GAP_ADVICE = 'say what it counts as with --fill, or choose one stretch with -s and -l';
