// MessagePack that keeps typed arrays, for saved states and for messages to the window.
import { decode, encode, ExtensionCodec } from '@msgpack/msgpack';

/** The position in this list is the extension's number in saved files: add to the end. */
const ARRAYS = [Float64Array, Float32Array, Int32Array, Uint32Array, Uint8ClampedArray];

const extensionCodec = new ExtensionCodec();
ARRAYS.forEach((Type, type) =>
  extensionCodec.register({
    type,
    encode: (value) =>
      value instanceof Type ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength) : null,
    // A copy, because the bytes may not be aligned.
    decode: (bytes) => new Type(new Uint8Array(bytes).buffer),
  }),
);

export function pack(value: unknown): Uint8Array<ArrayBuffer> {
  return encode(value, { extensionCodec, ignoreUndefined: true });
}

export function unpack(bytes: Uint8Array): unknown {
  return decode(bytes, { extensionCodec });
}
