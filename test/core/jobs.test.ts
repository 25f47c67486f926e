import { describe, expect, it } from 'vitest';
import { publishing } from '../../src/editor/core/background-job.js';
import { ScheduledJob } from '../../src/editor/core/scheduler.js';
import { withDescriptor } from '../../src/storage/files.js';
import { withLock } from '../../src/storage/lock.js';
import { mapProgress, runToEnd, withProgress, type Job } from '../../src/support/job.js';
import { file } from '../support/sandbox.js';

/** A job that never ends, and counts how often it has cleaned up. */
function endless() {
  const counts = { cleanUps: 0 };
  function* run(): Job {
    try {
      for (;;) yield { done: 0, total: 1 };
    } finally {
      counts.cleanUps++;
    }
  }
  return { job: run(), counts };
}

const WRAPPERS: Record<string, (job: Job) => Job> = {
  withProgress: (job) => withProgress(job, { done: 1, total: 2 }),
  mapProgress: (job) => mapProgress(job, (progress) => progress),
  publishing: (job) => publishing(job, () => {}),
  withLock: (job) => withLock('/f', () => job),
  withDescriptor: (job) => withDescriptor(file('f', ''), 'r', () => job),
};

describe('a job cleans up once', () => {
  it.each([...Object.keys(WRAPPERS), Object.keys(WRAPPERS).join(', ')])(
    'when cancelled through %s',
    (names) => {
      const { job, counts } = endless();
      const wrapped = names.split(', ').reduce((inner, name) => WRAPPERS[name](inner), job);
      const scheduled = new ScheduledJob(wrapped, {
        onDone: () => expect.unreachable(),
        onError: () => expect.unreachable(),
      });
      scheduled.run(0);
      expect(counts.cleanUps).toBe(0);
      scheduled.cancel();
      expect(counts.cleanUps).toBe(1);
    },
  );

  it('when what reports its progress throws', () => {
    const { job, counts } = endless();
    expect(() =>
      runToEnd(job, () => {
        throw new Error('no screen');
      }),
    ).toThrow('no screen');
    expect(counts.cleanUps).toBe(1);
  });
});
