import { join } from 'node:path';
import * as v from 'valibot';
import { panesSchema } from '../shared/settings';
import { StoredFile } from './stored-file';

const FORMAT_VERSION = 1;
export const MAX_ZOOM = 4;

const whole = v.pipe(v.number(), v.safeInteger());
const windowSchema = v.object({
  version: v.literal(FORMAT_VERSION),
  bounds: v.optional(v.object({ x: whole, y: whole, width: whole, height: whole })),
  isMaximized: v.boolean(),
  zoom: v.pipe(v.number(), v.minValue(-MAX_ZOOM), v.maxValue(MAX_ZOOM)),
  panes: v.optional(panesSchema),
  tabs: v.array(v.string()),
  activeTab: v.optional(v.string()),
});

export type StoredWindow = v.InferOutput<typeof windowSchema>;

export const NEW_WINDOW: StoredWindow = {
  version: FORMAT_VERSION,
  isMaximized: false,
  zoom: 0,
  tabs: [],
};

export function windowFileIn(folder: string): StoredFile<StoredWindow> {
  return new StoredFile(join(folder, 'window.json'), windowSchema);
}
