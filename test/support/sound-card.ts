// A virtual sound card: a private PulseAudio whose one sink plays in real time into nothing, and can be captured.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { soundTo } from './isolation.ts';
import { findProgram } from './needs.ts';

export const PULSEAUDIO =
  process.platform === 'linux' && findProgram('parec') ? findProgram('pulseaudio') : undefined;
export const CARD_RATE = 48_000;

export interface SoundCard {
  /** Sends a process's sound here, and nowhere else. */
  env: Record<string, string>;
  /** The next so many seconds of the left channel. */
  capture(seconds: number): Promise<Float32Array>;
  /** Passes on the left channel until the function that it returns is called. */
  listen(receive: (samples: Float32Array) => void, latencyMs?: number): () => void;
  /** Plays noise through PulseAudio's own player, until the function that it returns is called. */
  playControl(latencyMs: number): () => void;
  /** How much sound the server holds of whatever is playing. */
  heldMs(): Promise<number>;
  /** Ends the server without warning, as a crash would. */
  stop(): Promise<void>;
}

/** A server that stands `apart` has a session of its own, as on a desktop, and Linux shares the processor out by sessions. */
export async function startSoundCard(apart = false): Promise<SoundCard> {
  const folder = mkdtempSync(join(tmpdir(), 'oscillarium-card-'));
  const socket = join(folder, 'socket');
  const env = soundTo(socket);
  const own = { ...process.env, ...env, HOME: folder, XDG_RUNTIME_DIR: folder, XDG_CONFIG_HOME: folder };
  const server = spawn(
    PULSEAUDIO ?? 'pulseaudio',
    [
      '-n',
      '--exit-idle-time=-1',
      '--disable-shm',
      `--load=module-null-sink sink_name=card rate=${CARD_RATE} format=float32le norewinds=1`,
      `--load=module-native-protocol-unix auth-anonymous=1 socket=${socket}`,
    ],
    {
      env: { ...own, DBUS_SESSION_BUS_ADDRESS: `unix:path=${join(folder, 'no-bus')}`, DISPLAY: '' },
      stdio: ['ignore', 'ignore', 'pipe'],
      detached: apart,
    },
  );
  let complaints = '';
  server.stderr.on('data', (bytes) => (complaints = (complaints + bytes).slice(-2000)));
  const closed = once(server, 'close');
  const end = () => void server.kill('SIGKILL');
  process.once('exit', end);
  while (!existsSync(socket)) {
    if (server.exitCode !== null) throw new Error(`PulseAudio did not start:\n${complaints}`);
    await sleep(20);
  }

  function listen(receive: (samples: Float32Array) => void, latencyMs = 50) {
    const format = ['--raw', '--format=float32le', `--rate=${CARD_RATE}`, '--channels=2'];
    const recorder = spawn('parec', ['--device=card.monitor', `--latency-msec=${latencyMs}`, ...format], {
      env: own,
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    let rest = Buffer.alloc(0);
    recorder.stdout.on('data', (more: Buffer) => {
      const bytes = Buffer.concat([rest, more]);
      const frames = Math.floor(bytes.length / 8);
      rest = bytes.subarray(8 * frames);
      receive(Float32Array.from({ length: frames }, (_, i) => bytes.readFloatLE(8 * i)));
    });
    return () => {
      recorder.stdout.destroy();
      recorder.kill('SIGKILL');
    };
  }

  return {
    env,
    listen,
    playControl(latencyMs) {
      const options = ['--raw', '--format=s16le', `--rate=${CARD_RATE}`, `--latency-msec=${latencyMs}`];
      const player = spawn('pacat', [...options, '/dev/urandom'], {
        env: own,
        stdio: 'ignore',
        detached: apart,
      });
      return () => void player.kill('SIGKILL');
    },
    async heldMs() {
      const { stdout } = await promisify(execFile)('pactl', ['list', 'sink-inputs'], {
        env: { ...own, LC_ALL: 'C' },
      });
      return [...stdout.matchAll(/Latency: (\d+) usec/g)].reduce(
        (total, [, us]) => total + Number(us) / 1000,
        0,
      );
    },
    capture: (seconds) =>
      new Promise((resolve, reject) => {
        const sound = new Float32Array(Math.round(seconds * CARD_RATE));
        let filled = 0;
        const stop = listen((samples) => {
          const wanted = samples.subarray(0, sound.length - filled);
          sound.set(wanted, filled);
          if ((filled += wanted.length) < sound.length) return;
          stop();
          resolve(sound);
        });
        void closed.then(() => reject(new Error('The sound card stopped during a capture.')));
      }),
    async stop() {
      process.off('exit', end);
      end();
      await closed;
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
