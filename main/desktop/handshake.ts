// Between the launcher and the desktop app.

/** Names a file with the patch to open. */
export const PATCH_VARIABLE = 'OSCILLARIUM_PATCH';
/** Printed once the window has loaded. An app that ends without printing it has failed to start. */
export const READY_LINE = 'The Oscillarium window is open.';
/**
 * Names a socket, or on Windows a pipe, that the launcher listens on. The app quits in good order when that line
 * ends, because on Windows the only signal is a hard kill.
 */
export const LINE_VARIABLE = 'OSCILLARIUM_LINE';
