import asc from 'assemblyscript/asc';

const FLAGS = '-O3 --runtime stub --importMemory --noExportMemory --enable simd --noAssert --use abort=';

/** Compiles src/kernels/assembly to WebAssembly. */
export default async function compileKernels(): Promise<Uint8Array> {
  let binary: Uint8Array | undefined;
  const { error, stderr } = await asc.main(
    ['src/kernels/assembly/index.ts', '-o', 'kernels.wasm', ...FLAGS.split(' ')],
    { writeFile: (_, contents) => void (binary = Buffer.from(contents)) },
  );
  if (error || !binary) throw new Error(stderr.toString());
  return binary;
}
