import { isRoot } from './run.js';

export function hasDisplay() {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  return process.platform !== 'linux' || Boolean(DISPLAY || WAYLAND_DISPLAY);
}

/** The command, under a virtual display where there is no real one. */
export function onDisplay(command) {
  if (hasDisplay()) return command;
  return ['xvfb-run', '--auto-servernum', '--server-args=-screen 0 1920x1080x24', ...command];
}

/** Chromium refuses to start its sandbox as root. Everyone else keeps it. */
export const sandboxFlags = () => (isRoot() ? ['--no-sandbox'] : []);

/** Editors that are built on Electron leave ELECTRON_RUN_AS_NODE set in their terminals. */
export const electronEnv = (extra) => ({
  ...process.env,
  ELECTRON_RUN_AS_NODE: undefined,
  ...extra,
});
