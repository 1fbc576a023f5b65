import type { TaskName } from '../../shared/queries';
import type { QueryStatuses, TaskStatus } from '../../shared/query-views';

export function isBusy({ state }: TaskStatus): boolean {
  return state === 'waiting' || state === 'running';
}

export function busyTasks(status: QueryStatuses): TaskName[] {
  const busy = (['search', 'table', 'structure'] as const).filter((name) => isBusy(status[name]));
  return status.schema.verdict === 'running' ? [...busy, 'schema'] : busy;
}
