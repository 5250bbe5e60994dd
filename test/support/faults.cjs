// For `node --require`: faults that a test switches on by making a file in the folder FAULTS.
/* eslint-disable @typescript-eslint/no-require-imports -- a preloaded file is CommonJS */
const fs = require('node:fs');
const { syncBuiltinESMExports } = require('node:module');
const { join } = require('node:path');
const { workerData } = require('node:worker_threads');

const flag = (name) => join(process.env.FAULTS, name);

// In the audio thread, `crash` throws once, from where nothing can catch it.
if (workerData?.listening) {
  setInterval(() => {
    if (!fs.existsSync(flag('crash'))) return;
    fs.rmSync(flag('crash'));
    throw new Error('a test asked it to');
  }, 50).unref();
}

// In the recorder's thread, no write returns while `stall` exists.
if (workerData?.backlog) {
  const { writeSync } = fs;
  const never = new Int32Array(new SharedArrayBuffer(4));
  fs.writeSync = (...args) => {
    while (fs.existsSync(flag('stall'))) Atomics.wait(never, 0, 0, 50);
    return writeSync(...args);
  };
  syncBuiltinESMExports();
}
