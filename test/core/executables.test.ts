import { readFileSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { readRange } from '../../src/bytes/source.js';
import { addressOfSymbol, bytesAt, offsetAt } from '../../src/images/addresses.js';
import type { Image } from '../../src/images/image.js';
import { HexvError } from '../../src/support/errors.js';
import {
  build,
  buildFirmware,
  compile,
  imageOfBytes,
  imageOfFile,
  itWithLlvm,
  tool,
} from '../support/executables.js';
import { itWith } from '../support/needs.js';
import { seeded } from '../support/sandbox.js';

const read = (image: Image, from: number, size: number) =>
  readRange(bytesAt(image, { from, to: from + size }), 0, size);

const listed = (text: string) =>
  [...text.matchAll(/^([\da-f]+) [bdirstvw] (\S+)$/gim)].map(([, address, name]) => ({
    name,
    address: parseInt(address, 16),
  }));

const TARGETS = [
  ['x86_64-linux', 'x86-64', 64, false],
  ['i386-linux', 'x86', 32, false],
  ['aarch64-linux', 'aarch64', 64, false],
  ['armv7-linux-gnueabi', 'arm', 32, false],
  ['thumbv7a-none-eabi -mthumb', 'thumb', 32, false],
  ['thumbv6m-none-eabi', 'cortex-m', 32, false],
  ['riscv32 -mno-relax', 'riscv', 32, false],
  ['mips-linux', 'mips', 32, true],
  ['powerpc64-linux -mabi=elfv2', 'ppc', 64, true],
  ['x86_64-windows', 'x86-64', 64, false],
  ['i386-windows', 'x86', 32, false],
  ['aarch64-windows', 'aarch64', 64, false],
  ['thumbv7-windows', 'thumb', 32, false],
  ['x86_64-apple-macos11', 'x86-64', 64, false],
  ['arm64-apple-macos11', 'aarch64', 64, false],
] as const;

function universal(...paths: string[]) {
  const parts = paths.map((path) => readFileSync(path));
  const bytes = Buffer.alloc(0x20000 * (parts.length + 1));
  const words = parts.flatMap((part, i) => [
    part.readUInt32LE(4),
    part.readUInt32LE(8),
    0x20000 * (i + 1),
    part.length,
    14,
  ]);
  [0xcafebabe, parts.length, ...words].forEach((word, i) => bytes.writeUInt32BE(word, i * 4));
  parts.forEach((part, i) => part.copy(bytes, 0x20000 * (i + 1)));
  return bytes;
}

describe('an executable', () => {
  for (const [target, name, bits, isBigEndian] of TARGETS) {
    itWithLlvm(`for ${target} has the bytes and symbols that LLVM finds`, () => {
      const path = build(target);
      const image = imageOfFile(path);
      const at = (symbol: string) => addressOfSymbol(image, symbol);
      expect([image.processor, image.warnings]).toEqual([{ name, bits, isBigEndian }, []]);
      expect(read(image, at('greeting'), 12).toString()).toBe('Hello, image');
      expect(read(image, at('counter'), 4).toString('hex')).toBe(isBigEndian ? '11223344' : '44332211');
      expect(readFileSync(path).indexOf('Hello')).toBe(image.fileOffsetOf(offsetAt(image, at('greeting'))));
      expect(at('entry')).toBe(at('start'));
      expect(image.sections!.find(({ from, to }) => from <= at('start') && at('start') < to)!.isCode).toBe(
        true,
      );
      expect(() => offsetAt(image, at('zeroed') + 50_000)).toThrow(
        /in (\.bss|__common|the end of \.data), which has no bytes/,
      );

      const symbols = listed(tool(`llvm-nm ${path}`)).filter((symbol) => !/^[$.]/.test(symbol.name));
      expect(symbols.length).toBeGreaterThan(5);
      expect(symbols.map((symbol) => ({ ...symbol, address: at(symbol.name) }))).toEqual(symbols);

      const sections = tool(`llvm-objdump -s ${path}`).split('Contents of section ').slice(1);
      const rows = sections
        .filter((text) => image.sections!.some((section) => text.split(':')[0].endsWith(section.name)))
        .flatMap((text) => [...text.matchAll(/^ ([\da-f]+) (.{35})/gm)]);
      expect(rows.length).toBeGreaterThan(2);
      for (const [, address, groups] of rows) {
        const digits = groups.replaceAll(' ', '');
        expect(read(image, parseInt(address, 16), digits.length / 2).toString('hex')).toBe(digits);
      }
    });
  }

  itWithLlvm('for ARM marks its Thumb functions, and has the numbers of its linker script', () => {
    const image = imageOfFile(buildFirmware());
    const table = image.symbols!();
    expect(table.named('start')).toMatchObject([{ address: image.entry! - 1, isThumb: true }]);
    expect(table.mappingSymbols[0]).toMatchObject({
      name: expect.stringMatching(/^\$t/),
      address: 0x8000000,
    });
    expect([addressOfSymbol(image, 'stack_top'), table.at(0x20032000)]).toEqual([0x20032000, undefined]);
    expect(addressOfSymbol(image, 'counter')).toBe(0x20000000);
    expect(addressOfSymbol(imageOfFile('thumbv7m.out', { asStored: true }), 'counter')).toBe(0x8000110);
  });

  itWithLlvm('that is a DLL names its exports, and one that uses it its imports', () => {
    const library = imageOfFile(
      build(
        'x86_64-windows',
        '/dll /export:start /export:greeting,data /export:far=other.far /debug:none /implib:a.lib',
      ),
    );
    expect(library.symbols!().all.map(({ name }) => name)).toEqual(['greeting', 'start']);
    expect(read(library, addressOfSymbol(library, 'greeting'), 5).toString()).toBe('Hello');
    const source = '__declspec(dllimport) extern char greeting[]; int start(void) { return greeting[0]; }';
    const path = build('x86_64-windows', 'a.lib /debug:none', source);
    const slot = /addr ([\da-f]+)/.exec(tool(`llvm-objdump -p ${path}`))![1];
    expect(addressOfSymbol(imageOfFile(path), '__imp_greeting')).toBe(0x140000000 + parseInt(slot, 16));
  });

  itWithLlvm('that is universal needs a family, and counts file offsets from the whole file', () => {
    const bytes = universal(build('x86_64-apple-macos11'), build('arm64-apple-macos11'));
    expect(() => imageOfBytes(bytes)).toThrow('it has code for x86_64, arm64; choose one with --family');
    expect(() => imageOfBytes(bytes, { family: 'i386' })).toThrow('only for x86_64, arm64');
    for (const family of ['arm64', 'aarch64']) {
      const image = imageOfBytes(bytes, { family });
      expect(image.fileOffsetOf(offsetAt(image, addressOfSymbol(image, 'greeting')))).toBe(
        bytes.lastIndexOf('Hello'),
      );
      expect(addressOfSymbol(image, 'entry')).toBe(addressOfSymbol(image, 'start'));
    }
  });

  itWithLlvm('that is not linked has its sections one after the other', () => {
    for (const target of ['x86_64-linux', 'arm64-apple-macos11']) {
      const image = imageOfFile(compile(target));
      expect(addressOfSymbol(image, 'start')).toBe(0);
      expect(read(image, addressOfSymbol(image, 'greeting'), 5).toString()).toBe('Hello');
    }
  });

  itWithLlvm('is mapped without its sections, and says when it is cut short or out of reach', () => {
    const path = build('x86_64-linux');
    const [whole, bytes] = [imageOfFile(path), readFileSync(path)];
    tool(`llvm-objcopy --strip-sections ${path} bare`);
    expect(imageOfFile('bare').map).toEqual(whole.map);
    expect(() => offsetAt(imageOfFile('bare'), addressOfSymbol(whole, 'zeroed'))).toThrow('in .bss');
    expect(() => addressOfSymbol(imageOfFile('bare'), 'start')).toThrow('stripped');
    expect(imageOfBytes(bytes.subarray(0, bytes.indexOf('Hello'))).warnings).toEqual([
      expect.stringContaining('table of sections is damaged'),
      expect.stringContaining('cut short'),
    ]);
    expect(() => imageOfBytes(bytes.subarray(0, 70))).toThrow('its ELF headers are damaged');
    expect(() => imageOfFile(build('x86_64-linux -fpie', '--image-base=0xffffffff81000000'))).toThrow(
      'above the limit',
    );
  });

  itWithLlvm('that is damaged anywhere gives an image or a plain error', () => {
    const random = seeded(1);
    const targets = ['x86_64-linux', 'thumbv7m-none-eabi', 'i386-windows', 'arm64-apple-macos11'];
    const originals = targets.map((target) =>
      readFileSync(build(target, target.includes('windows') ? '/export:start' : '')),
    );
    let opened = 0;
    for (let round = 0; round < 600 * Number(process.env.HEXV_TEST_ROUNDS ?? 1); round++) {
      const original = originals[round % originals.length];
      const bytes = Buffer.from(original.subarray(0, random(8) ? undefined : random(original.length)));
      for (let count = 1 + random(6); count > 0; count--)
        bytes[random(2) ? random(900) : bytes.length - 1 - random(700)] = [0, 1, 0x80, 0xff, random(256)][
          random(5)
        ];
      try {
        const image = imageOfBytes(bytes, { asStored: random(2) === 0 });
        expect(image.content.size).toBe(image.map.size);
        image.symbols?.();
        opened++;
      } catch (error) {
        if (!(error instanceof HexvError)) throw error;
      }
    }
    expect(opened).toBeGreaterThan(200);
  });

  itWith(
    'gcc',
    'nm',
    'readelf',
  )("that is the system's C library has the segments and the symbols that binutils find", () => {
    const path = tool('gcc -print-file-name=libc.so.6').trim();
    const [image, bytes] = [imageOfFile(path), readFileSync(path)];
    const loads = [...tool(`readelf -lW ${path}`).matchAll(/LOAD +(\S+) (\S+) \S+ (\S+)/g)].map((match) =>
      match.slice(1).map(Number),
    );
    expect(image.map.size).toBe(loads.reduce((sum, [, , size]) => sum + size, 0));
    for (const [offset, address, size] of loads)
      expect(read(image, address, size).equals(bytes.subarray(offset, offset + size))).toBe(true);
    const current = listed(tool(`nm -D --defined-only ${path}`)).filter(({ name }) =>
      /^mem.*@@|^str.*@@/.test(name),
    );
    expect(current.length).toBeGreaterThan(50);
    for (const { name, address } of current)
      expect([name, addressOfSymbol(image, name.split('@')[0])]).toEqual([name, address]);
  });
});
