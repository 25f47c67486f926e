// Loaded under HEXV_DEBUG. It makes stack traces name the source files instead of the built ones.
'use strict';
const { SourceMap } = require('node:module');
const { basename, dirname } = require('node:path');
const { parts, maps } = require('./source-maps.json');

function describe(frame) {
  const file = frame.getFileName() ?? '';
  const line = frame.getLineNumber() - 1;
  const isPart = basename(dirname(file)) === 'parts';
  const chunk = isPart && parts[basename(file)]?.findLast(({ firstLine }) => firstLine <= line);
  if (!chunk) return String(frame);
  const map = new SourceMap(maps[chunk.name]);
  const place = map.findEntry(line - chunk.firstLine, frame.getColumnNumber() - 1);
  if (!place.originalSource) return String(frame);
  const where = `${place.originalSource}:${place.originalLine + 1}:${place.originalColumn + 1}`;
  return frame.getFunctionName() ? `${frame.getFunctionName()} (${where})` : where;
}

Error.stackTraceLimit = 30;
Error.prepareStackTrace = (error, frames) =>
  [Error.prototype.toString.call(error), ...frames.map((frame) => `    at ${describe(frame)}`)].join('\n');
