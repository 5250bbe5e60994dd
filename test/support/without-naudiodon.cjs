// For `node --require`: the process behaves as if the optional package naudiodon had not been built.
const { dlopen } = process;
process.dlopen = (module, file, ...rest) => {
  if (file.includes('naudiodon')) throw new Error(`${file} is hidden from this test.`);
  return dlopen(module, file, ...rest);
};
