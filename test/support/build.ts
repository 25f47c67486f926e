import { execFileSync } from 'node:child_process';

/** The tests run the built command, so build it first. */
export default function build() {
  execFileSync(process.execPath, ['node_modules/tsx/dist/cli.mjs', 'scripts/build.ts'], { stdio: 'inherit' });
}
