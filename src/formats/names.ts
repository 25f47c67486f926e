export const FORMATS = [
  'hex',
  'escape',
  'octal',
  'shell',
  'decimal',
  'binary',
  'url',
  'base64',
  'html',
  'c',
  'python',
  'js',
  'rust',
] as const;

export type Format = (typeof FORMATS)[number];
