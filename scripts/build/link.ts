// Turns an ES module from esbuild into a plain function. Node's loader of ES modules takes no saved
// bytecode, and is itself slow to start.
import { init, parse } from 'es-module-lexer';
import { isBuiltin } from 'node:module';
import { basename } from 'node:path';

await init();

/** The names under which a part receives what the launcher gives it. `$chunk` is as long as `import`. */
export const PART_PARAMETERS = '$chunks,$chunk,require,$requirePackage,$setV8Flag,$dist';

/** `{a as b}` as the pattern `{a:b}`. */
const asPattern = (list: string): string => list.replaceAll(' as ', ':');

/** The declarations that stand for `import CLAUSE from SPECIFIER`. */
function bindings(clause: string, specifier: string): string {
  const isChunk = specifier.startsWith('./');
  const module = isChunk
    ? `await $chunks["${basename(specifier)}"]`
    : `${isBuiltin(specifier) ? 'require' : '$requirePackage'}("${specifier}")`;
  const match = /^([\w$]+)?,?(?:\*as ([\w$]+)|(\{.*\}))?$/.exec(clause);
  if (!match) throw new Error(`cannot link: import ${clause} from "${specifier}"`);
  const [, defaultName, namespace, list] = match;
  return [
    defaultName && `var ${defaultName}=(m=>m.__esModule?m.default:m)(${module});`,
    namespace && `var ${namespace}=${module};`,
    list && `var ${asPattern(list)}=${module};`,
  ].join('');
}

/**
 * An expression that runs a chunk and resolves to its exports. The chunk's code starts on the second line,
 * and keeps its columns, so its source map still holds.
 */
export function chunkAsExpression(code: string): string {
  let header = '';
  let body = '';
  let copied = 0;
  const replace = (start: number, end: number, text: string): void => {
    body += code.slice(copied, start) + text.padEnd(end - start);
    copied = end;
  };
  for (const found of parse(code)[0]) {
    const { importStart, importEnd } = found;
    if (found.type === 'static') {
      const clause = code.slice(importStart + 'import'.length, found.start - 1).replace(/from$/, '');
      header += bindings(clause.trim(), found.specifier);
      replace(importStart, importEnd, '');
    } else if (found.type === 'dynamic' && found.specifier?.startsWith('./')) {
      replace(importStart, importEnd, `$chunk("${basename(found.specifier)}")`);
    } else if (found.type === 'dynamic' && isBuiltin(found.specifier ?? '')) {
      replace(importStart, importEnd, `Promise.resolve(require("${found.specifier}"))`);
    } else throw new Error(`cannot link: ${code.slice(importStart, importEnd)}`);
  }
  body = (body + code.slice(copied)).replace(
    /export(\{[^{}]*\});\s*$/,
    (_, list: string) => `return${list.replace(/([\w$]+) as ([\w$]+)/g, '$2:$1')}`,
  );
  return `(async function(){${header}\n${body}\n})()`;
}
