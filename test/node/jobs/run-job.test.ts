import { expect, it } from 'vitest';
import { runJob } from '../../../src/node/jobs/run-job';

function endlessJob() {
  const seen = { steps: 0, cleanedUp: false };
  function* job() {
    try {
      for (;;) yield { done: ++seen.steps, total: 0 };
    } finally {
      seen.cleanedUp = true;
    }
  }
  return { seen, job: job() };
}

it('takes no step while paused, and can be cancelled there', async () => {
  const { seen, job } = endlessJob();
  const controller = new AbortController();
  let stepsAtPause = 0;
  const pausedUntil = () => {
    stepsAtPause = seen.steps;
    setTimeout(() => controller.abort(new Error('cancelled')), 20);
    return new Promise<void>(() => {});
  };
  await expect(runJob(job, { signal: controller.signal, pausedUntil })).rejects.toThrow(
    'cancelled',
  );
  expect(seen).toEqual({ steps: stepsAtPause, cleanedUp: true });
});
