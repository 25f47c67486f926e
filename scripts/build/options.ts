import type { BuildOptions } from 'esbuild';

export const ESBUILD_OPTIONS = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  minify: true,
  legalComments: 'none',
  metafile: true,
  write: false,
  outdir: '.',
  define: { 'process.env.NODE_ENV': '"production"' },
} satisfies BuildOptions;
