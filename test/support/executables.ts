// Small programs for any processor and format, built with clang and lld.
import { readFileSync } from 'node:fs';
import { PieceTree } from '../../src/bytes/piece-tree.js';
import type { ImageOptions } from '../../src/images/image.js';
import { readImage } from '../../src/images/read-image.js';
import { runToEnd } from '../../src/support/job.js';
import { run } from './command.js';
import { itWith } from './needs.js';
import { file } from './sandbox.js';

export const itWithLlvm = itWith('clang', 'lld', 'llvm-nm', 'llvm-objdump', 'llvm-objcopy');

const SOURCE = `
const char greeting[] = "Hello, image";
int counter = 0x11223344;
char zeroed[100000];
int grüße = 1;
static int __attribute__((noinline)) helper(int n) { return zeroed[n] + counter; }
int start(int n) { return helper(n) + greeting[n]; }
`;

export function tool(line: string) {
  const { status, out, err } = run('sh', ['-c', line]);
  if (status !== 0) throw new Error(`${line}: ${err}`);
  return out;
}

export function compile(target: string, source = SOURCE) {
  tool(`clang --target=${target} -O1 -fno-stack-protector -c ${file('a.c', source)} -o a.o`);
  return 'a.o';
}

/** Returns the name of the executable. */
export function build(target: string, linkerFlags = '', source = SOURCE) {
  compile(target, source);
  const [cpu] = target.split(/[- ]/);
  const name = `${cpu}.out`;
  tool(
    target.includes('windows')
      ? `lld -flavor link /entry:start /subsystem:console /debug:symtab /out:${name} a.o ${linkerFlags}`
      : target.includes('apple')
        ? `lld -flavor darwin -arch ${cpu} -platform_version macos 11 11 -e _start -o ${name} a.o ${linkerFlags}`
        : `lld -flavor gnu -e start -o ${name} a.o ${linkerFlags}`,
  );
  return name;
}

/** A microcontroller's program, whose data runs in RAM but is stored in flash. */
export function buildFirmware() {
  const script = `MEMORY { FLASH : ORIGIN = 0x8000000, LENGTH = 64K  RAM : ORIGIN = 0x20000000, LENGTH = 200K }
    SECTIONS { .text : { *(.text*) } > FLASH  .rodata : ALIGN(256) { *(.rodata*) } > FLASH
      .data : { *(.data*) } > RAM AT > FLASH  .bss : { *(.bss*) } > RAM  /DISCARD/ : { *(.ARM.exidx*) } }
    stack_top = 0x20032000;`;
  return build('thumbv7m-none-eabi', `-T ${file('link.ld', script)}`);
}

export function imageOfBytes(bytes: string | Uint8Array, options?: ImageOptions) {
  return runToEnd(readImage(PieceTree.from(Buffer.from(bytes)), options));
}

export const imageOfFile = (path: string, options?: ImageOptions) =>
  imageOfBytes(readFileSync(path), options);
