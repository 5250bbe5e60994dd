// The whole of what the page can reach: it can send a request, and listen. The workbench checks every request.
import { contextBridge, ipcRenderer } from 'electron';
import { BRIDGE_CHANNEL, type Bridge, type Notification } from '../protocol/notifications.ts';

const bridge: Bridge = {
  send: (request) => ipcRenderer.send(BRIDGE_CHANNEL, request),
  // The event is withheld, because it would hand the page `ipcRenderer` itself.
  listen: (receive) =>
    void ipcRenderer.on(BRIDGE_CHANNEL, (_event, notification: Notification) => receive(notification)),
};

contextBridge.exposeInMainWorld('oscillarium', bridge);
