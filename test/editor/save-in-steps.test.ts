import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import type { Job } from '../../src/support/job.js';
import { file } from '../support/sandbox.js';
import { bareEditor } from '../support/session.js';
import { KEY } from '../support/terminal.js';

it('shows what was saved, though the screen was drawn in the middle of the save', async () => {
  const { session, press, bytes } = bareEditor(file('f', 'abcdefgh'), { snapshotLimit: 0 });
  function* reading<Result>(job: Job<Result>): Job<Result> {
    for (let step = job.next(); ; step = job.next()) {
      if (step.done) return step.value;
      bytes();
      yield step.value;
    }
  }
  const start = session.start.bind(session);
  session.start = (task) => start({ ...task, job: reading(task.job) });
  await press(`R41${KEY.esc}GR48${KEY.esc}:w\r`);
  expect([bytes().toString(), readFileSync('f', 'utf8')]).toEqual(['AbcdefgH', 'AbcdefgH']);
});
