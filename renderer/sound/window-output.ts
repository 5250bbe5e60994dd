import { SOUND_RATE } from '../../engine/runtime/sound-rate.ts';
import { on, tell } from '../state/link.ts';
import { complain } from '../state/notices.svelte.ts';
import processorUrl from './queue-processor.ts?worker&url';

/** Plays whatever sound the workbench sends. It sends none while it plays through a device of its own. */
export function startWindowOutput(): void {
  let context: AudioContext | undefined;
  let node: AudioWorkletNode | undefined;

  async function open(): Promise<void> {
    context = new AudioContext({ sampleRate: SOUND_RATE, latencyHint: 'interactive' });
    await context.audioWorklet.addModule(processorUrl);
    node = new AudioWorkletNode(context, 'queue', {
      numberOfInputs: 0,
      outputChannelCount: [2],
    });
    node.port.onmessage = ({ data }: MessageEvent<{ seconds: number; underruns: number }>) =>
      tell('queued', data);
    node.connect(context.destination);
  }

  on('sound', ({ samples, queueSeconds }) => {
    if (!context) open().catch(complain);
    if (context?.state === 'running') node?.port.postMessage({ samples, queueSeconds });
  });
  // Browsers let a page sound only after the user has touched it.
  for (const gesture of ['keydown', 'pointerdown', 'pointerup'])
    addEventListener(gesture, () => void context?.resume(), { capture: true });
}
