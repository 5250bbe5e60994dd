// The window's line to the workbench: the preload script's bridge in Electron, and a WebSocket in a browser.
import { pack, unpack } from '../../engine/formats/binary.ts';
import type { Bridge, Notification } from '../../protocol/notifications.ts';
import type { Answer, Arguments, RequestName } from '../../protocol/requests.ts';
import { Cancelled, complain, notices } from './notices.svelte.ts';

type Of<Type> = Extract<Notification, { type: Type }>;

const LOST = 'The workbench has stopped. Start Oscillarium again; your unsaved patch will be recovered.';

const listeners = new Set<(notification: Notification) => void>();
const waiting = new Map<number, { resolve: (value: never) => void; reject: (error: Error) => void }>();
let lastId = 0;

function socketBridge(): Bridge {
  const socket = new WebSocket(`ws://${location.host}/${location.search}`);
  socket.binaryType = 'arraybuffer';
  const opened = new Promise((resolve) => socket.addEventListener('open', resolve));
  const giveUp = (): void => {
    for (const { reject } of waiting.values()) reject(new Error(LOST));
    waiting.clear();
    notices.add('error', LOST);
  };
  socket.addEventListener('close', giveUp);
  return {
    send: (request) =>
      void opened.then(() => (socket.readyState === WebSocket.OPEN ? socket.send(pack(request)) : giveUp())),
    listen: (receive) =>
      socket.addEventListener('message', ({ data }: MessageEvent<ArrayBuffer>) =>
        receive(unpack(new Uint8Array(data)) as Notification),
      ),
  };
}

const bridge = (window as { oscillarium?: Bridge }).oscillarium ?? socketBridge();
bridge.listen((notification) => listeners.forEach((listener) => listener(notification)));

/** Returns the function that stops listening. */
export function on<Type extends Notification['type']>(
  type: Type,
  handle: (notification: Of<Type>) => void,
): () => void {
  const listener = (notification: Notification): void =>
    notification.type === type ? handle(notification as Of<Type>) : undefined;
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export function ask<Name extends RequestName>(name: Name, args: Arguments<Name>): Promise<Answer<Name>> {
  const id = ++lastId;
  const answer = new Promise<Answer<Name>>((resolve, reject) => waiting.set(id, { resolve, reject }));
  bridge.send({ id, name, args });
  return answer;
}

/** For requests whose only interesting answer is a complaint. */
export function tell<Name extends RequestName>(name: Name, args: Arguments<Name>): void {
  ask(name, args).catch(complain);
}

on('answer', ({ id, value, error, cancelled }) => {
  if (error === undefined) waiting.get(id)?.resolve(value as never);
  else waiting.get(id)?.reject(cancelled ? new Cancelled() : new Error(error));
  waiting.delete(id);
});
on('notice', ({ level, text }) => notices.add(level, text));
