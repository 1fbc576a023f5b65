import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { CHANNELS } from '../shared/channels';
import type { Bridge, Events } from '../shared/contract';

const bridge: Bridge<Parameters<typeof webUtils.getPathForFile>[0]> = {
  request: (name, input) => ipcRenderer.invoke(CHANNELS.request, name, input),

  on(name, listener) {
    ipcRenderer.on(CHANNELS.event, (_event, sentName, payload: Events[typeof name]) => {
      if (sentName === name) listener(payload);
    });
  },

  // Only a File that the user handed over has a path, so the page cannot name one of its own.
  openDropped(files) {
    const paths = files.map((file) => webUtils.getPathForFile(file)).filter((path) => path !== '');
    ipcRenderer.send(CHANNELS.dropped, paths);
    return paths.length;
  },
};

contextBridge.exposeInMainWorld('xylem', bridge);
