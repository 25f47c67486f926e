import { expect } from 'vitest';
import { file } from '../support/sandbox.js';
import {
  expectEveryCheck,
  expectProblem,
  expectToSurvive,
  itUsing,
  rowsOf,
  sh,
  sound,
} from '../support/templates.js';

const SOURCE = '.text\n.globl _start\n_start: nop\n.data\n.globl counter\ncounter: .long _start\n';

itUsing(
  'gcc',
  'llvm-mc',
  'readelf',
)('reads ELF of both widths and byte orders as readelf does', () => {
  file('a.s', SOURCE);
  sh(`echo 'int puts(const char *); int main(void) { return puts("hi"); }' | gcc -xc - -o program
    for cpu in i386 powerpc powerpc64 aarch64; do llvm-mc -triple=$cpu-linux -filetype=obj a.s -o $cpu.o; done`);
  for (const name of ['program', 'i386.o', 'powerpc.o', 'powerpc64.o', 'aarch64.o']) {
    const elf = sound('elf', name);
    const sections = rowsOf(
      sh(`readelf -SW ${name}`).replace(/ (?=[\da-f]{6,} )/g, ' 0x'),
      /\] (\.\S+) +\S+ +(0x\w+) (0x\w+) (0x\w+)/,
    );
    expect(elf.rows('sections', 'name address offset size').slice(1)).toEqual(sections);
    const table = `sections[${1 + sections.findIndex(([each]) => each === '.symtab')}].body.symbols`;
    const symbols = sh(`readelf -sW ${name}`)
      .split("'.symtab'")[1]
      .replace(/(\d): /g, '$1: 0x');
    expect(elf.rows(table, 'value size name')).toEqual(
      rowsOf(symbols, /\d: (0x\w+) +(\d+) \w+ +\w+ +\w+ +\w+ (.*)$/),
    );
    expectToSurvive(elf, 'header.machine');
  }
  const program = sound('elf', 'program');
  expect(program.rows('segments', 'offset address physical_address file_size memory_size')).toEqual(
    rowsOf(sh('readelf -lW program'), /^ +\w+ +(0x\w+) (0x\w+) (0x\w+) (0x\w+) (0x\w+)/),
  );
  const dynamic = program.items('sections').find((path) => program.get(`${path}.name`) === '.dynamic');
  expect(program.label(`${dynamic}.body.entries[0]`)).toBe(
    `needed ${rowsOf(sh('readelf -d program'), /library: \[(.*)\]/)[0][0]}`,
  );
});

itUsing('gcc')("expands an ELF's compressed sections", () => {
  sh(`seq -f 'int a%g;' 200 | gcc -xc -c -g -gz=zlib - -o a.o`);
  const elf = sound('elf', 'a.o');
  const info = elf.items('sections').find((path) => elf.get(`${path}.name`) === '.debug_info');
  expectEveryCheck([elf]);
  expectProblem(
    elf.flipped(`${info}.body.inflated`),
    `${info}.body.inflated: the compressed data is damaged`,
  );
});

itUsing(
  'llvm-mc',
  'llvm-rc',
  'llvm-readobj',
  'lld-link',
  'objcopy',
)('reads PE as llvm-readobj does, and checks its sum', () => {
  file('lib.s', '.globl hello, _hello\nhello: _hello: ret\n');
  file('a.rc', '7 RCDATA { "seven" }\n');
  for (const [cpu, prefix] of [
    ['x86_64', ''],
    ['i386', '_'],
  ]) {
    // More than 128 KiB of ones, so that the sum of its words passes 32 bits.
    file('a.s', `.globl ${prefix}start\n${prefix}start: call ${prefix}hello\n.data\n.fill 200001, 1, 255\n`);
    sh(`for name in a lib; do llvm-mc -triple=${cpu}-windows-msvc -filetype=obj $name.s -o $name.obj; done; llvm-rc -no-preprocess a.rc
      lld-link /dll /noentry /safeseh:no /export:hello lib.obj; lld-link /entry:start /safeseh:no /subsystem:console a.obj a.res lib.lib
      objcopy a.exe summed.exe`);
    const pe = sound('pe', 'a.exe');
    const listing = sh('llvm-readobj -h -S a.exe');
    expect(pe.rows('sections', 'name memory_size rva file_size offset')).toEqual(
      rowsOf(
        listing,
        /Name: (\S+) .*\s+VirtualSize: (\w+)\s+VirtualAddress: (\w+)\s+RawDataSize: (\w+)\s+PointerToRawData: (\w+)/,
      ),
    );
    expect([pe.fields('optional_header', 'entry image_base')]).toEqual(
      rowsOf(listing, /EntryPoint: (\w+)[^]*ImageBase: (\w+)/),
    );
    expect([pe.label('imports[0]'), pe.label('imports[0].functions[0]')]).toEqual(['lib.dll', 'hello']);
    expect(pe.labels('resources.entries')).toEqual(['data']);
    expect(pe.get('resources.entries[0].table.entries[0].table.entries[0].resource.data.to_s("ASCII")')).toBe(
      'seven',
    );
    expect(sound('pe', 'lib.dll').labels('exports.names')).toEqual(['hello']);
    const summed = sound('pe', 'summed.exe');
    expectEveryCheck([summed]);
    expectProblem(summed.flipped('sections[0].body'), 'optional_header.checksum: bad checksum');
    expectToSurvive(sound('pe', 'lib.dll'), 'header.machine');
  }
});

itUsing(
  'llvm-mc',
  'llvm-readobj',
  'llvm-nm',
  'lld',
)('reads Mach-O, thin and fat, as LLVM does, and checks its page hashes', () => {
  file('a.s', SOURCE.replace('.long _start', '.long 7'));
  sh(`for cpu in x86_64 arm64 i386; do llvm-mc -triple=$cpu-apple-macos11 -filetype=obj a.s -o $cpu.o; done
    for cpu in x86_64 arm64; do lld -flavor darwin -arch $cpu -platform_version macos 11 11 -e _start $cpu.o -o $cpu; done
    "$(dirname "$(realpath "$(command -v llvm-mc)")")/llvm-lipo" -create x86_64 arm64 -output fat`);
  for (const name of ['x86_64', 'arm64', 'i386.o']) {
    const macho = sound('macho', name);
    const bodies = (type: RegExp) =>
      macho
        .items('commands')
        .filter((path) => type.test(String(macho.get(`${path}.type`))))
        .map((path) => `${path}.body`);
    expect(
      bodies(/^segment(_64)?$/).flatMap((path) => macho.rows(`${path}.sections`, 'name address size offset')),
    ).toEqual(
      rowsOf(
        sh(`llvm-readobj -S ${name}`),
        /Name: (\S+) .*\s+Segment: .*\s+Address: (\w+)\s+Size: (\w+)\s+Offset: (\w+)/,
      ),
    );
    expect(macho.rows(`${bodies(/^symtab/)[0]}.symbols`, 'value name')).toEqual(
      rowsOf(sh(`llvm-nm -p ${name} | sed s/^/0x/`), /^(\w+) \w (\w+)/),
    );
    expectToSurvive(macho, 'header.cpu', 300);
  }
  const fat = sound('macho_fat', 'fat');
  expect(fat.rows('architectures', 'cpu image.header.cpu')).toEqual([
    ['x86_64', 'x86_64'],
    ['aarch64', 'aarch64'],
  ]);
  expectToSurvive(fat, 'architectures[0].image.header.cpu');

  const signed = sound('macho', 'arm64');
  const directory = `${signed.items('commands').at(-1)}.body.signature.slots[0].body`;
  expectProblem(signed.flippedAt(5000), `${directory}.hashes[1]: bad checksum`);
  // The linker signs with SHA-256. Told that they are SHA-1, hexv must find the first of the same hashes wrong.
  const older = signed.flippedAt(signed.node(`${directory}.hash_type`).offset!, 3);
  expect(older.problems()[0]).toContain(
    sh('head -c 4096 arm64 | sha1sum')
      .slice(0, 8)
      .replace(/..(?!$)/g, '$& '),
  );
  expectEveryCheck([signed, older]);
});

itUsing('wat2wasm', 'wasm-objdump')('reads WebAssembly as wasm-objdump does', () => {
  file(
    'a.wat',
    `(module (import "env" "log" (func $log (param i32))) (memory 1 2) (table 1 funcref) (elem (i32.const 0) $add)
    (global (mut i64) (i64.const -300)) (data (i32.const 8) "hello")
    (func $add (export "add") (param i32 i32) (result i32) (local f64) local.get 0 local.get 1 i32.add))`,
  );
  sh('wat2wasm --debug-names a.wat');
  const wasm = sound('wasm', 'a.wasm');
  expect(wasm.rows('sections', 'body._offset size')).toEqual(
    rowsOf(sh('wasm-objdump -h a.wasm'), /start=(\w+) .*size=(\w+)/),
  );
  const labels = wasm.nodes().map((node) => wasm.structure.descriptionOf(node).label);
  for (const label of [
    'function env.log',
    'function add',
    '2 in, 1 out',
    'i64_const -300',
    '1 × f64',
    '1: add',
  ])
    expect(labels).toContain(label);
  expectToSurvive(wasm, 'sections[0].body.count');
});

itUsing('javac', 'javap')('reads a Java class of many constants as javap does', () => {
  const fields = Array.from({ length: 400 }, (_, i) => `static final long f${i} = ${0x05_0000_0000 + i}L;`);
  file(
    'A.java',
    `class A implements Runnable { ${fields.join('')} double d = 2.5; public void run() { Runnable r = () -> {}; } }`,
  );
  const listing = sh('javac A.java; javap -v -p A.class');
  const java = sound('java_class', 'A.class');
  const at = (index: unknown, field: string) => java.get(`constants[${Number(index) - 1}].${field}`);
  for (const [index, text] of rowsOf(listing, /#(\d+) = Utf8 +(.*)/).reverse())
    expect(at(index, 'text')).toBe(text);
  for (const [index, number] of rowsOf(listing, /#(\d+) = Long +(\d+)l/))
    expect(at(index, 'number')).toBe(number);
  expect([java.label('this_class'), ...java.labels('interfaces')]).toEqual(['A', 'java/lang/Runnable']);
  expect(java.labels('methods')).toEqual(['<init>()V', 'run()V', 'lambda$run$0()V']);
  expect(java.cut(200).problems()).not.toEqual([]);
  expect(java.cut(200).get('constants[0].tag')).toBe(java.get('constants[0].tag'));
});
