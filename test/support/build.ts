import { execFileSync } from 'node:child_process';

/** The tests run the built command, so build it first, unless HEXV_SKIP_BUILD says that it is fresh. */
export default function build() {
  if (process.env.HEXV_SKIP_BUILD) return;
  execFileSync(process.execPath, ['node_modules/tsx/dist/cli.mjs', 'scripts/build/index.ts'], {
    stdio: 'inherit',
  });
}
