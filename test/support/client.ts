// Speaks to a workbench as a window does, without being one.
import { once } from 'node:events';
import { WebSocket } from 'ws';
import { pack, unpack } from '../../engine/formats/binary.ts';
import type { AudioStatus, Notification } from '../../protocol/notifications.ts';
import type { Answer, Arguments, Request, RequestName } from '../../protocol/requests.ts';

type Kind = Notification['type'];
type Of<Type extends Kind> = Extract<Notification, { type: Type }>;

const PATIENCE_MS = 60_000;

export class Client {
  /** The text of every notice so far, those that came with `hello` included. */
  readonly notices: string[] = [];
  status?: AudioStatus;
  readonly #listeners = new Set<(notification: Notification) => void>();
  #id = 0;

  constructor(
    private readonly send: (request: Request) => void,
    readonly close: () => void,
  ) {}

  receive(notification: Notification) {
    if (notification.type === 'notice') this.notices.push(notification.text);
    if (notification.type === 'status') this.status = notification.status;
    if (notification.type === 'frame') this.send({ id: -1, name: 'drawn', args: {} });
    for (const listener of [...this.#listeners]) listener(notification);
  }

  /** Calls back until the function that it returns is called. */
  on<Type extends Kind>(type: Type, receive: (notification: Of<Type>) => void) {
    const listener = (each: Notification) => each.type === type && receive(each as Of<Type>);
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  next<Type extends Kind>(type: Type, wanted: (notification: Of<Type>) => unknown = () => true) {
    const late = new Error(`No such "${type}" came.`);
    return new Promise<Of<Type>>((resolve, reject) => {
      const timer = setTimeout(() => {
        late.message += ` Notices: ${this.notices.join(' | ')}`;
        reject(late);
      }, PATIENCE_MS).unref();
      const stop = this.on(type, (notification) => {
        if (!wanted(notification)) return;
        stop();
        clearTimeout(timer);
        resolve(notification);
      });
    });
  }

  async ask<Name extends RequestName>(name: Name, args = {} as Arguments<Name>): Promise<Answer<Name>> {
    const id = ++this.#id;
    const answered = this.next('answer', (answer) => answer.id === id);
    this.send({ id, name, args });
    const { value, error } = await answered;
    if (error !== undefined) throw new Error(error);
    if (name === 'hello') this.notices.push(...(value as Answer<'hello'>).notices);
    return value as Answer<Name>;
  }

  /** The first notice that matches, whether it has come already or is yet to. */
  async notice(pattern: RegExp) {
    const known = this.notices.find((text) => pattern.test(text));
    return known ?? (await this.next('notice', ({ text }) => pattern.test(text))).text;
  }

  start() {
    return this.ask('transport', { playing: true, speed: 1 });
  }

  set(path: string, value: number) {
    return this.ask('play', { event: { type: 'change', changes: [{ path, value }] } });
  }

  /** Simulates exactly this many blocks of 1024 steps, without waiting for real time. */
  async advance(blocks: number) {
    for (let left = blocks; left > 0; left -= 64)
      await Promise.all(Array.from({ length: Math.min(64, left) }, () => this.ask('step', { steps: 1024 })));
  }

  press(note: number, velocity = 64) {
    return this.ask('play', { event: { type: 'noteOn', note, velocity } });
  }

  /** Waits until the recording is this long. */
  recorded(seconds: number) {
    return this.next('status', ({ status }) => status.recordedSeconds >= seconds);
  }
}

export async function openSocket(url: string) {
  const socket = new WebSocket(url.replace('http', 'ws'), { origin: new URL(url).origin });
  await once(socket, 'open');
  socket.on('error', () => socket.terminate());
  return socket;
}

/** Connects to a browser host and says hello. */
export async function connect(url: string) {
  const socket = await openSocket(url);
  const client = new Client(
    (request) => socket.send(pack(request)),
    () => socket.terminate(),
  );
  socket.on('message', (bytes: Buffer) => client.receive(unpack(bytes) as Notification));
  return Object.assign(client, { hello: await client.ask('hello') });
}
