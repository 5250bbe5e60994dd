// Bytes as text, a letter to each, for the marks and names inside binary files.

export const latin = (bytes: Uint8Array): string =>
  Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');

export const textOf = (bytes: Uint8Array, from: number, length: number): string =>
  latin(bytes.subarray(from, from + length));
