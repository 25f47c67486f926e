// Prints the figures of docs/lint.md. It reads this machine's gettext catalogues and the test data in ../shared.
// With --show it also prints each line of the tuning half that goes wrong.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { MemorySource, readRange } from '../src/bytes/source.js';
import { lintText, repairText, surveyText } from '../src/analysis/lint.js';
import { runToEnd } from '../src/support/job.js';
import type { Finding } from '../src/text/suspicious/finding.js';
import { mojibakeIn } from '../src/text/suspicious/mojibake.js';

const LOCALES = '/usr/share/locale';
const PAGES = ['windows-1252', 'latin1', 'windows-1251', 'windows-1250', 'macroman', 'cp437'];
/** One in this many of the distinct lines is garbled. */
const SAMPLING = 60;
const shows = process.argv.includes('--show');

function findingsIn(text: string, path?: string): Finding[] {
  const source = new MemorySource(Buffer.from(text));
  const findings: Finding[] = [];
  runToEnd(lintText(source, runToEnd(surveyText(source)), { path }, (finding) => findings.push(finding)));
  return findings;
}

function repaired(text: string): string {
  const source = new MemorySource(Buffer.from(text));
  const { document } = runToEnd(repairText(source, runToEnd(surveyText(source)), {}));
  return readRange(document, 0, document.size).toString();
}

function withoutMojibake(text: string): string {
  return mojibakeIn(text)
    .filter(({ fix }) => fix !== undefined)
    .reduceRight((result, { from, to, fix }) => result.slice(0, from) + fix + result.slice(to), text);
}

/** The translations in a .mo file, each on lines of its own. */
function translationsIn(path: string): string {
  const bytes = readFileSync(path);
  const number = (at: number): number =>
    bytes[0] === 0xde ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
  const [header, ...messages] = Array.from({ length: number(8) }, (_, index) => {
    const entry = number(16) + 8 * index;
    return bytes.subarray(number(entry + 4), number(entry + 4) + number(entry));
  });
  const charset = /charset=([\w-]+)/.exec(String(header))?.[1] ?? 'utf8';
  const decode = (message: Buffer): string =>
    iconv.decode(message, iconv.encodingExists(charset) ? charset : 'utf8', { stripBOM: false });
  return messages.map((message) => decode(message).replaceAll('\0', '\n').replace(/\n*$/, '\n')).join('');
}

/** As Windows does it: a byte that the page lacks becomes the control of that number. */
function garbled(text: string, page: string): string {
  const bytes = Buffer.from(text);
  return iconv
    .decode(bytes, page)
    .replace(/\ufffd/g, (_, index) => (page === 'macroman' ? '\uf8ff' : String.fromCharCode(bytes[index])));
}

const share = (part: number, whole: number): string =>
  `${part} of ${whole} (${((100 * part) / whole).toFixed(2)}%)`;

function measureRepairs(label: string, lines: readonly string[], isShown: boolean): void {
  const touched = lines.filter((line) => withoutMojibake(line) !== line);
  console.log(`${label}: lines changed as mojibake: ${share(touched.length, lines.length)}`);
  for (const line of touched.filter((line) => !/[ÃÂ]/.test(line))) console.log(`  ${line}`);
  const sample = lines.filter((_, index) => index % SAMPLING === 0);
  for (const layers of [...PAGES.map((page) => [page]), [PAGES[0], PAGES[0]], [PAGES[0], PAGES[4]]]) {
    let [exact, left] = [0, 0];
    for (const line of sample) {
      const input = layers.reduce(garbled, line);
      const output = withoutMojibake(input);
      if (output === line) exact++;
      else if (output === input) left++;
      if (isShown && output !== line)
        console.log(`  ${output === input ? 'left' : 'wrong'} ${layers} ${line} => ${output}`);
    }
    console.log(
      `  ${layers.join(' then ')}: exact ${share(exact, sample.length)}, left ${left}, other ${sample.length - exact - left}`,
    );
  }
}

function measureCatalogues(): void {
  const halves = [new Set<string>(), new Set<string>()];
  const kinds: Record<string, number> = {};
  let [lines, findings] = [0, 0];
  for (const entry of readdirSync(LOCALES, { recursive: true, withFileTypes: true })) {
    if (!entry.isFile() || !entry.name.endsWith('.mo')) continue;
    const text = translationsIn(join(entry.parentPath, entry.name));
    for (const { kind } of shows ? [] : findingsIn(text))
      [kinds[kind], findings] = [(kinds[kind] ?? 0) + 1, findings + 1];
    // The halves are split by program, so that they share few lines.
    const half = halves[Buffer.from(entry.name).reduce((sum, byte) => sum + byte) % 2];
    for (const line of text.split('\n').slice(0, -1)) {
      lines++;
      if (/[^\0-\x7f]/.test(line)) half.add(line);
    }
  }
  console.log(
    `catalogues: ${findings} findings in ${lines} lines, ${((1000 * findings) / lines).toFixed(2)} in 1,000`,
    kinds,
  );
  if (shows) measureRepairs('tuning half', [...halves[0]], true);
  else
    measureRepairs(
      'held-out half',
      [...halves[1]].filter((line) => !halves[0].has(line)),
      false,
    );
}

function measureLookAlikes(): void {
  const pairs = [
    ...readFileSync('../shared/unicode/confusables.txt', 'utf8').matchAll(/^(\w+) ;\t00([2-7]\w) ;/gm),
  ];
  const characters = pairs
    .filter(([, , ascii]) => ascii !== '20')
    .map(([, code]) => String.fromCodePoint(parseInt(code, 16)))
    .filter((character) => character > '\x7f');
  for (const path of ['a.txt', 'a.js']) {
    const missed = characters.filter((character) => findingsIn(`pay${character}pal\n`, path).length === 0);
    console.log(
      `look-alikes in ${path}: ${share(characters.length - missed.length, characters.length)}`,
      shows ? missed.join('') : '',
    );
  }
}

function measureSamples(): void {
  const samples = readdirSync('../shared/mojibake')
    .filter((name) => name.endsWith('.json'))
    .flatMap(
      (name) => JSON.parse(readFileSync(`../shared/mojibake/${name}`, 'utf8')) as Record<string, string>[],
    )
    .map((sample) => ({ input: sample.original, right: sample['fixed-encoding'] ?? sample.fixed }));
  for (const isSound of [false, true]) {
    const some = samples.filter(({ input, right }) => (input === right) === isSound);
    const right = some.filter(({ input, right }) => repaired(input) === right);
    console.log(
      `${isSound ? 'sound texts left alone' : 'garbled texts repaired'}: ${share(right.length, some.length)}`,
    );
  }
}

measureSamples();
measureLookAlikes();
measureCatalogues();
