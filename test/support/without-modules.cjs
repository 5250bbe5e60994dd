// For `node --require`: the native modules whose names match HIDDEN_MODULES cannot be loaded.
const { dlopen } = process;
process.dlopen = (module, file, ...rest) => {
  if (new RegExp(`(${process.env.HIDDEN_MODULES})\\.node$`).test(file))
    throw new Error('hidden from this test');
  return dlopen(module, file, ...rest);
};
