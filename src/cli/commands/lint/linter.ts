import { lintText, repairText, surveyText, type LintOptions, type Survey } from '../../../analysis/lint.js';
import { readRange, type ByteSource, type Range } from '../../../bytes/source.js';
import { stampOf, isStandardOutput } from '../../../storage/stamp.js';
import { HexvError, ignoreErrors } from '../../../support/errors.js';
import { runToEnd } from '../../../support/job.js';
import { MiB, plural, roughSize, withCommas } from '../../../support/units.js';
import type { Finding } from '../../../text/suspicious/finding.js';
import { toJson } from '../../io/json.js';
import { isTerminal, TextOutput, writeAll } from '../../io/output.js';
import { safe, warn } from '../../io/report.js';
import { textRange } from '../../io/text-range.js';
import type { Options } from './command.js';
import { unifiedDiff } from './unified-diff.js';
import { relativePath } from './walk.js';

const LARGEST_FOR_DIFF = 256 * MiB;
/** Data that is embedded in a script would otherwise bury every other finding. */
const MOST_RAW_BYTES = 100;

/** A text to check. Standard input and `-t` have no path. */
export interface Subject {
  readonly name: string;
  readonly path?: string;
  readonly source: ByteSource;
  readonly isNamed: boolean;
  /** Where it starts, if it is a part of an image. */
  readonly address?: number;
}

/** Checks, shows or repairs one text after another, and counts what is left to see to. */
export class Linter {
  findings = 0;
  private readonly output = new TextOutput();
  private readonly errors = new TextOutput(2);

  constructor(
    private readonly options: Options,
    private readonly ignored: ReadonlySet<string>,
  ) {}

  async take(subject: Subject): Promise<void> {
    const { fix, diff, output, encoding } = this.options;
    const survey = runToEnd(surveyText(subject.source, encoding));
    if (survey.kind === 'binary' && subject.address !== undefined)
      throw new HexvError(`${subject.name}: these bytes are not text; choose a string with -s and -l`);
    if (survey.kind === 'binary' && subject.isNamed)
      warn(`${subject.name}: a binary file, so it is not checked`);
    try {
      if (diff) this.showDiff(subject, survey);
      else if (!fix) this.list(subject, survey, this.output);
      else if (subject.path === undefined || output !== undefined) await this.writeRepaired(subject, survey);
      else await this.repairInPlace(subject, subject.path, survey);
    } finally {
      this.output.flush();
      this.errors.flush();
    }
  }

  private lintOptions({ path, source }: Subject, range = textRange(source, this.options)): LintOptions {
    return { path, range, ignored: this.ignored };
  }

  private print({ name: file, address = 0 }: Subject, finding: Finding, output: TextOutput): void {
    const { offset, length, line, column, kind, name, fix = null } = finding;
    output.line(
      this.options.json
        ? toJson({ file, offset: address + offset, length, line, column, kind, name, fix })
        : `${safe(file)}:${line}:${column}: ${kind}: ${safe(name)}`,
    );
  }

  private list(subject: Subject, survey: Survey, output: TextOutput, range?: Range): void {
    let isOwnOutput: boolean | undefined;
    let rawBytes = 0;
    const report = (finding: Finding): void => {
      // In `hexv lint > report.txt`, the report quotes all that was found before it.
      isOwnOutput ??=
        !subject.isNamed && ignoreErrors(() => isStandardOutput(stampOf(subject.name)!)) === true;
      if (isOwnOutput) return;
      this.findings++;
      if ((finding.kind === 'control' || finding.kind === 'invalid') && ++rawBytes > MOST_RAW_BYTES) return;
      this.print(subject, finding, output);
    };
    runToEnd(lintText(subject.source, survey, this.lintOptions(subject, range), report));
    if (rawBytes <= MOST_RAW_BYTES) return;
    output.flush();
    warn(
      `${subject.name}: and ${withCommas(rawBytes - MOST_RAW_BYTES)} more controls or invalid bytes; inspect --suspicious lists all`,
    );
  }

  private hasRepairs(subject: Subject, survey: Survey): { any: boolean; sure: boolean } {
    const found = { any: false, sure: false };
    const note = ({ fix }: Finding): void => {
      found.any = true;
      found.sure ||= fix !== undefined;
    };
    runToEnd(lintText(subject.source, survey, this.lintOptions(subject), note));
    return found;
  }

  /** The range as it lies in the repaired text. */
  private rangeAfter(original: ByteSource, repaired: ByteSource): Range {
    const { from, to } = textRange(original, this.options);
    return { from, to: to + repaired.size - original.size };
  }

  private showDiff(subject: Subject, survey: Survey): void {
    const { source, path, name } = subject;
    const { any, sure } = this.hasRepairs(subject, survey);
    if (!sure) return void (any && this.list(subject, survey, this.errors));
    if (source.size > LARGEST_FOR_DIFF)
      throw new HexvError(`${name}: --diff takes files of up to ${roughSize(LARGEST_FOR_DIFF)}`);
    const { document } = runToEnd(repairText(source, survey, this.lintOptions(subject)));
    const [before, after] = [source, document].map((text) => readRange(text, 0, text.size));
    const isShown = isTerminal(1) && !this.options.force;
    for (const part of unifiedDiff(path === undefined ? '-' : relativePath(path), before, after))
      writeAll(1, isShown ? part.toString().replace(/[^\n\t]+/g, safe) : part);
    this.findings++;
    this.list({ ...subject, source: document }, survey, this.errors, this.rangeAfter(source, document));
  }

  private async writeRepaired(subject: Subject, survey: Survey): Promise<void> {
    const { source, path, name } = subject;
    const { output = '-', dryRun, force } = this.options;
    const { document, repairs } = runToEnd(repairText(source, survey, this.lintOptions(subject)));
    const range = this.rangeAfter(source, document);
    // As in replace, only the part that was asked for is printed; a file that is written keeps the rest.
    const result = output === '-' ? document.slice(range.from, range.to) : document;
    if (dryRun) warn(`${name}: would make ${plural(repairs, 'repair')}`);
    else {
      const { openWhole } = await import('../../io/whole-file.js');
      const base =
        path !== undefined && output !== '-' && stampOf(path)?.isFile() ? openWhole(path).file : undefined;
      await (await import('../../io/rewrite.js')).writeOut(result, output, base, force);
    }
    this.list({ ...subject, source: document }, survey, output === '-' ? this.errors : this.output, range);
  }

  private async repairInPlace(subject: Subject, path: string, survey: Survey): Promise<void> {
    const { any, sure } = this.hasRepairs(subject, survey);
    if (!sure) return void (any && this.list(subject, survey, this.output));
    const { dryRun, encoding } = this.options;
    const optionsFor = (source: ByteSource): LintOptions => this.lintOptions({ ...subject, source });
    let outcome = { original: subject.source, document: subject.source, survey, repairs: 0 };
    if (dryRun)
      outcome = { ...outcome, ...runToEnd(repairText(subject.source, survey, optionsFor(subject.source))) };
    else {
      const { rewrite } = await import('../../io/rewrite.js');
      // The file is read afresh under the lock, since it may have changed.
      await rewrite(path, function* (original) {
        const survey = yield* surveyText(original, encoding);
        const { document, repairs } = yield* repairText(original, survey, optionsFor(original));
        outcome = { original, document, survey, repairs };
        return repairs > 0 ? document : undefined;
      });
    }
    const { original, document, repairs } = outcome;
    warn(`${subject.name}: ${dryRun ? 'would make' : 'made'} ${plural(repairs, 'repair')}`);
    this.list(
      { ...subject, source: document },
      outcome.survey,
      this.output,
      this.rangeAfter(original, document),
    );
  }
}
