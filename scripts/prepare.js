// npm runs this on every install. From a git URL it does so without the build tools, so fetch them first.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const options = { stdio: ['ignore', 2, 2] };
if (!existsSync('node_modules/tsx')) {
  execSync('npm ci --global=false --include=dev --ignore-scripts --prefix .', options);
}
execSync('node node_modules/tsx/dist/cli.mjs scripts/build/index.ts', options);
