// The conformance suite of Kaitai Struct.
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, vi } from 'vitest';
import { MemorySource } from '../../src/bytes/source.js';
import { areEqual } from '../../src/structure/language/operators.js';
import { Float } from '../../src/structure/language/values.js';
import { Structure, templateNamed } from '../../src/structure/structure.js';
import { TemplateError } from '../../src/structure/template/entry.js';
import { parseTemplateFile } from '../../src/structure/template/yaml.js';
import { briefText } from '../../src/structure/tree/display.js';
import { runToEnd } from '../../src/support/job.js';
import { itWithShared, SHARED } from '../support/needs.js';
import { file, ROOT, textOf } from '../support/sandbox.js';

const SUITE = join(SHARED, 'kaitai-tests');
const it = itWithShared('kaitai-tests');

interface Spec {
  id: string;
  data: string;
  asserts?: { actual: string; expected?: string; exception?: string }[];
  exception?: string | { type: string };
}

const MESSAGES: [RegExp, RegExp][] = [
  [/^EndOfStream/, /cut short/],
  [/^Validation/, /is not allowed|^expected/],
  [/^Undecided/, /byte order/],
  [/^UnknownEncoding/, /unknown encoding/],
  [/^Conversion/, /not a number/],
];
const messageFor = (exception: string) => MESSAGES.find(([type]) => type.test(exception))![1];

const CUSTOM_CODE = expect.stringContaining('cannot run the process');
const FAILURES = {
  process_custom: CUSTOM_CODE,
  process_custom_no_args: CUSTOM_CODE,
  process_repeat_usertype_dynarg_custom: CUSTOM_CODE,
  process_term_struct: CUSTOM_CODE,
  // It wants the size of an array that is cut short, which hexv does not pass off as the whole.
  debug_array_user_eof_exception: expect.stringContaining('cut short'),
  // It wants an imported type to have no _parent.
  nested_types_import: expect.stringContaining('a_cc._parent'),
  // It wants the error when the field is read, and hexv gives it with its line when the template is.
  str_encodings_escaping_enc: expect.stringContaining(':40: unknown encoding'),
};

function runSpec(name: string) {
  const path = join(SUITE, 'spec', name);
  const spec = parseTemplateFile(path, readFileSync(path, 'utf8')).content as unknown as Spec;
  const template = templateNamed(join(SUITE, 'formats', `${spec.id}.ksy`));
  const structure = new Structure(template, new MemorySource(readFileSync(join(SUITE, 'src', spec.data))));
  const evaluate = (expression: string) => runToEnd(structure.evaluate(expression));
  for (const { actual, expected, exception } of spec.asserts ?? []) {
    if (exception) expect(() => evaluate(actual)).toThrow(messageFor(exception));
    else if (expected === 'null') expect(evaluate(actual), actual).toBeNull();
    else {
      const [found, wanted] = [evaluate(actual), evaluate(expected!)];
      if (found instanceof Float) expect(found.value).toBeCloseTo(Number(briefText(wanted)), 6);
      else expect(areEqual(found, wanted), `${actual} is ${briefText(found)}, not ${expected}`).toBe(true);
    }
  }
  const problems: string[] = [];
  runToEnd(structure.problems((_, problem) => problems.push(problem)));
  const { exception } = spec;
  if (exception)
    expect(problems[0]).toMatch(messageFor(typeof exception === 'string' ? exception : exception.type));
  // Kaitai reads an instance only when asked, so a spec may leave a bad one unread.
  else if (template.root.instances.length === 0) expect(problems).toEqual([]);
}

it('passes the specs, but for those that docs/templates.md lists', () => {
  // One spec imports this from Kaitai's collection of formats, which is not part of the suite.
  mkdirSync('common');
  file('common/vlq_base128_le.ksy', 'meta: {id: vlq_base128_le}\nseq: [{id: value, -hexv-number: uleb128}]');
  vi.stubEnv('HEXV_TEMPLATES', [join(SUITE, 'formats/ks_path'), process.cwd()].join(delimiter));
  const names = readdirSync(join(SUITE, 'spec'));
  const failures: Record<string, string> = {};
  for (const name of names) {
    try {
      runSpec(name);
    } catch (error) {
      failures[name.replace('.kst', '')] = (error as Error).message;
    }
  }
  expect(names).toHaveLength(320);
  expect(failures).toEqual(FAILURES);
  for (const name of Object.keys(FAILURES))
    expect(textOf(join(ROOT, 'docs/templates.md'))).toContain(`\`${name}\``);
});

/** Of the bad templates, those that hexv reads. */
const ACCEPTED = [
  // Kaitai only warns of their style.
  /^style_bad_|^encoding_\w+_warnings/,
  // They are sound, and others import them.
  /^params_def_\w+_imported/,
  // Their meaning is plain, though not every language that Kaitai compiles to could follow it.
  /^expr_(sizeof_value_dynamic|compare_enum|bytes_to_s_dynamic_encoding)|^nav_parent_unused_import/,
  // Kaitai takes 0.10 for 0.1, and null for nothing.
  /^meta_low_ks_version|^enum_unquoted_null/,
];

it('gives each bad template its file, line and cause', () => {
  const folder = join(SUITE, 'formats_err');
  const names = readdirSync(folder);
  const refused = names.filter((name) => !ACCEPTED.some((pattern) => pattern.test(name)));
  expect([names.length, refused.length]).toEqual([156, 137]);
  for (const name of names) {
    const load = () => templateNamed(join(folder, name));
    if (!refused.includes(name)) expect(load, name).not.toThrow();
    else expect(load, name).toThrow(TemplateError);
  }
  const elsewhere = refused.filter((name) => !isOnKaitaisLine(folder, name));
  expect(elsewhere).toEqual([]);
});

/** Each file begins with the messages of Kaitai's compiler, which name a line or a path of keys. */
function isOnKaitaisLine(folder: string, name: string) {
  let message = '';
  try {
    templateNamed(join(folder, name));
  } catch (error) {
    message = (error as Error).message;
  }
  const [, path, line] = /^(.*\.ksy):(\d+): \S+ /.exec(message)!;
  const text = textOf(path);
  const places = [...text.matchAll(/^# \S+\.ksy(?::(\d+)|: \/(.*):$)/gm)];
  if (places.length === 0 || message.includes('bad YAML')) return text.split('\n').length >= Number(line);
  const template = parseTemplateFile(path, text);
  return places.some(([, given, keys]) => {
    if (given) return given === line;
    // Kaitai names a field, or a case in words of its own, where hexv names the key within it.
    const first = template.lineOf(keys.split('/'))!;
    return Number(line) >= first && Number(line) <= first + 3;
  });
}
