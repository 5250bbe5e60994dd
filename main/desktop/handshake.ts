// Between the launcher and the desktop app.

/** Names a file with the patch to open. */
export const PATCH_VARIABLE = 'OSCILLARIUM_PATCH';
/** Printed once the window has loaded. An app that ends without printing it has failed to start. */
export const READY_LINE = 'The Oscillarium window is open.';
