import { connect } from 'node:net';
import { LINE_VARIABLE } from './handshake.ts';

/** Calls back when the launcher asks the app to quit, or has itself been ended. */
export function whenLauncherLeaves(quit: () => void): void {
  const line = process.env[LINE_VARIABLE];
  if (!line) return;
  // Its pipes go with it.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
  const socket = connect(line, () => socket.on('close', quit));
  socket.on('error', () => undefined).resume();
}
