// Hands on whatever comes in. It has no output.
declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}
declare function registerProcessor(name: string, processor: new () => AudioWorkletProcessor): void;

registerProcessor(
  'capture',
  class extends AudioWorkletProcessor {
    process([channels]: Float32Array[][]): boolean {
      if (channels.length > 0) this.port.postMessage(channels[0].slice());
      return true;
    }
  },
);

export {};
