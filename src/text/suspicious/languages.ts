// Just enough of each programming language to tell its code from its strings and comments.
import { Place } from './finding.js';

/** A string, a comment or the like. Its patterns are the sources of regular expressions. */
export interface Span {
  readonly open: string;
  /** `$1` stands for what the group of `open` matched. Without this, `open` matches the whole span. */
  readonly close?: string;
  readonly place: Place;
  readonly hasEscapes?: boolean;
  /** What starts code within it. The last character is the bracket that has to be closed. */
  readonly interpolation?: string;
  /** It starts on the next line, as a here-document does. */
  readonly isDeferred?: boolean;
}

export interface Language {
  readonly spans: readonly Span[];
  readonly isShell?: boolean;
  /** It has ways to quote text that the spans do not cover, so nothing in it is surely code. */
  readonly isIrregular?: boolean;
  /** From a match in code on, the file mixes code with markup, whose text is prose. */
  readonly markup?: string;
}

const { raw } = String;
const comment = (open: string, close = '(?=[\\r\\n])'): Span => ({ open, close, place: Place.Comment });
const verbatim = (open: string, close = open): Span => ({ open, close, place: Place.String });
const long = (open: string, close = open): Span => ({ ...verbatim(open, close), hasEscapes: true });
const short = (quote: string): Span => long(quote, `${quote}|(?=[\\r\\n])`);
const token = (open: string, place = Place.String): Span => ({ open, place });
const hereDocument = (open: string): Span => ({ ...verbatim(open, raw`^[ \t]*$1\b`), isDeferred: true });

const BLOCK_COMMENT = comment(raw`/\*`, raw`\*/`);
const SLASH_COMMENTS = [comment('//'), BLOCK_COMMENT];
/** Where block comments nest, the lexer takes an inner one as an escape. */
const NESTING_COMMENTS = [comment('//'), { ...BLOCK_COMMENT, interpolation: raw`/\*` }];
const QUOTES = [short('"'), short("'")];
const CHARACTER = token(raw`'(?:\\.[^'\n]{0,9}|[^'\n]{1,2})'`);
const REGEX = token(
  raw`/(?<=(?:^|[-(,=:[!&|?{};+*%<>~^]|\b(?:return|case|typeof|yield|await|else|in|of)|\)(?= /[^ ]))[ \t]{0,200}/)(?:\\.|\[(?:\\.|[^\]\\\n]){0,400}\]|[^/\\[\n]){1,400}/`,
);

const HERE_DOCUMENT = hereDocument(raw`(?<!<)<<-?[ \t]*['"\\]?([A-Za-z_!][\w.-]*)['"]?`);

const SHELL: Language = {
  isShell: true,
  spans: [
    token(raw`\\.`),
    comment(raw`(?<![^\s;&(])#`),
    HERE_DOCUMENT,
    long(raw`\$'`, "'"),
    verbatim("'"),
    { ...long('"'), interpolation: raw`\$\(` },
  ],
};

const PYTHON: Language = { spans: [comment('#'), long('"""'), long("'''"), ...QUOTES] };

const JAVASCRIPT: Language = {
  spans: [comment('^#!'), ...SLASH_COMMENTS, ...QUOTES, { ...long('`'), interpolation: raw`\$\{` }, REGEX],
  markup: raw`<(?<![\w)\]<]<)[A-Za-z>]`,
};

const C: Language = {
  spans: [
    ...SLASH_COMMENTS,
    comment(raw`#[ \t]*(?:error|warning|pragma|region|endregion)\b`),
    comment(raw`#[ \t]*if[ \t]+0\b`, raw`#[ \t]*endif`),
    verbatim(raw`R"(\w{0,16})\(`, raw`\)$1"`),
    verbatim('"""'),
    verbatim(raw`@\$?"`, '"(?<!"")(?:"")*(?!")'),
    short('"'),
    CHARACTER,
  ],
};

const SHEBANGS: [RegExp, string][] = [
  [/\b(?:ba|da|z|k|a)?sh\b/, 'sh'],
  [/\bpython/, 'py'],
  [/\b(?:node|deno|bun|tsx)\b/, 'js'],
  [/\b(?:perl|ruby)/, 'pl'],
];

/** By the extensions, or the whole names, of their files. */
const LANGUAGES: Record<string, Language> = {
  'sh bash zsh ksh bashrc zshrc profile bash_profile': SHELL,
  'dockerfile containerfile makefile gnumakefile mk': {
    isShell: true,
    spans: [comment('#'), HERE_DOCUMENT, verbatim('^define ', '^endef'), ...QUOTES],
  },
  'py pyi pyw bzl': PYTHON,
  toml: { spans: [comment('#'), long('"""'), verbatim("'''"), short('"'), token("'[^'\\n]*'")] },
  'js mjs cjs jsx tsx': JAVASCRIPT,
  'ts mts cts': { spans: JAVASCRIPT.spans },
  'json jsonc json5 jsonl proto': { spans: [...SLASH_COMMENTS, ...QUOTES] },
  'css scss less': { spans: [token(raw`url\([^)"'\n]{0,2000}\)`), ...SLASH_COMMENTS, ...QUOTES] },
  'c h cc cpp cxx hh hpp cs': C,
  java: { spans: [...SLASH_COMMENTS, long('"""'), short('"'), CHARACTER] },
  go: { spans: [...SLASH_COMMENTS, verbatim('`'), short('"'), CHARACTER] },
  rs: { spans: [...NESTING_COMMENTS, verbatim(raw`\b[bc]?r(#*)"`, '"$1'), long('"'), CHARACTER] },
  'kt kts swift scala dart groovy gradle': {
    spans: [...NESTING_COMMENTS, verbatim('"""'), verbatim("'''"), ...QUOTES, token('`[^`\\n]*`')],
    isIrregular: true,
  },
  sql: {
    spans: [comment('--'), BLOCK_COMMENT, verbatim(raw`\$(\w*)\$`, raw`\$$1\$`), long("'"), verbatim('"')],
    isIrregular: true,
  },
  lua: { spans: [verbatim(raw`(?:--)?\[(=*)\[`, raw`\]$1\]`), comment('--'), ...QUOTES] },
  r: { spans: [comment('#'), long('"'), long("'"), verbatim('`')], isIrregular: true },
  'pl pm rb': {
    spans: [
      comment('^=[a-z]', '^=(?:cut|end)$'),
      comment('^__(?:END|DATA)__', '(?!)'),
      token(raw`\$[#'"]`, Place.LikelyCode),
      comment('#'),
      hereDocument(raw`<<[-~]?['"]?([A-Za-z_]\w*)['"]?`),
      REGEX,
      long('"'),
      short("'"),
    ],
    isIrregular: true,
  },
  php: {
    spans: [
      comment(raw`\?>`, raw`<\?`),
      comment('#'),
      ...SLASH_COMMENTS,
      hereDocument(raw`<<<['"]?(\w+)['"]?`),
      long('"'),
      long("'"),
    ],
    isIrregular: true,
  },
};

const BY_NAME = new Map(
  Object.entries(LANGUAGES).flatMap(([names, language]) =>
    names.split(' ').map((name) => [name, language] as const),
  ),
);

/** The language of a file, by its name or else its `#!` line. Anything else is read as prose. */
export function languageOf(path: string | undefined, firstLine: string): Language | undefined {
  const file = path?.slice(1 + Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\'))).toLowerCase() ?? '';
  // README.cs is Czech, and Qt keeps translations as XML in .ts files.
  if (
    /^(?:readme|license|changelog|news|tutor)\.(?:cs|mk|pl|rs)$/.test(file) ||
    /^\ufeff?<(?:\?xml|!doctype)/i.test(firstLine)
  )
    return undefined;
  const name = /\.(\w+)$/.exec(file)?.[1] ?? (file.endsWith('file') ? file : '');
  const interpreter = /^\ufeff?#!/.test(firstLine) && SHEBANGS.find(([pattern]) => pattern.test(firstLine));
  return BY_NAME.get(name) ?? (interpreter ? BY_NAME.get(interpreter[1]) : undefined);
}

const COMMANDS =
  'apt apt-get aws brew cargo cat chmod chown cmake cp curl dnf docker find gcc git grep hexv kubectl ln ls make mkdir mv node npm npx pip pip3 python python3 rm rsync scp sed ssh sudo systemctl tar wget yarn yum';
const COMMAND_LINE = new RegExp(
  raw`^[ \t]*(?:- )?(?:run: )?(?:\$ [\w./-]+|${COMMANDS.replaceAll(' ', '|')})(?: [\w./:=@~+-]{1,80}){0,4} (?:[\u2010-\u2015\u2212]{1,2}-?[A-Za-z](?![a-z ]*[\u2013\u2014])|--?[A-Za-z][\w-]*[ =][“‘])`,
);
const CALL = /^[ \t]*(?:[a-z_]\w* = )?[a-z_][\w.]*[(（][^\n]*[)）][;；\u037e]?[ \t]*$/;

const PROSE = /[\w)] [\w("]|[^ -~\t\u037e\u2010-\u2015\u2212\uff01-\uff5e]|%[a-z]/;

/** The language of a line that is plainly a command or a call, though it stands in prose. */
export function languageOfLine(line: string, isEastAsian: () => boolean): Language | undefined {
  if (COMMAND_LINE.test(line)) return SHELL;
  const isCall = line.length < 200 && CALL.test(line) && !PROSE.test(line.replace(/["“'‘].*["”'’]/, '""'));
  return isCall && !isEastAsian() ? PYTHON : undefined;
}
