import { InputError, messageOf } from '../../engine/errors.ts';
import { SOUND_RATE } from '../../engine/runtime/sound-rate.ts';
import processorUrl from './capture-processor.ts?worker&url';

/** What is meant for speech would take a steady note for noise. */
const UNTREATED = {
  echoCancellation: false,
  noiseSuppression: false,
  autoGainControl: false,
  channelCount: 1,
};

const REFUSALS: Partial<Record<string, string>> = {
  NotAllowedError: 'The microphone was not allowed. Allow it in the browser’s or the system’s settings.',
  NotFoundError: 'There is no microphone.',
  NotReadableError: 'The microphone is in use by another program.',
};

/** Opens the microphone until the function that it returns is called. It is never joined to the loudspeakers. */
export async function openMicrophone(take: (samples: Float32Array) => void): Promise<() => void> {
  const stream = await navigator.mediaDevices.getUserMedia({ audio: UNTREATED }).catch((error: Error) => {
    throw new InputError(REFUSALS[error.name] ?? `The microphone cannot be opened: ${messageOf(error)}`);
  });
  const context = new AudioContext({ sampleRate: SOUND_RATE });
  const close = (): void => {
    for (const track of stream.getTracks()) track.stop();
    void context.close();
  };
  try {
    await context.audioWorklet.addModule(processorUrl);
    const node = new AudioWorkletNode(context, 'capture', { numberOfOutputs: 0 });
    node.port.onmessage = ({ data }: MessageEvent<Float32Array>) => take(data);
    context.createMediaStreamSource(stream).connect(node);
  } catch (error) {
    close();
    throw error;
  }
  return close;
}
