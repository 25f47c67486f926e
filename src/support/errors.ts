/** A failure that is not a bug. Its message is written for the user and names the cause. */
export class HexvError extends Error {
  /** Lines to show under the message. They are kept apart so that a newline in a name cannot add one. */
  readonly details: readonly string[];

  constructor(message: string, options: { cause?: unknown; details?: readonly string[] } = {}) {
    super(message, options);
    this.details = options.details ?? [];
  }
}

/** The answer is no, which is exit status 1 rather than 2. */
export class Refusal extends HexvError {}

/** The output could not be written. It is not reported as a fault of the input. */
export class OutputError extends HexvError {}

const CAUSES: Record<string, string> = {
  EACCES: 'permission denied',
  EBADF: 'it is not open for that',
  EBUSY: 'it is in use',
  EDQUOT: 'the disk quota is used up',
  EEXIST: 'it already exists',
  EFBIG: 'the file would be too large',
  EIO: 'input/output error',
  EISDIR: 'is a directory',
  ELOOP: 'too many levels of symbolic links',
  EMFILE: 'too many open files',
  ENAMETOOLONG: 'the name is too long',
  ENOENT: 'no such file or directory',
  ENOSPC: 'no space left on the device',
  ENOTDIR: 'part of the path is not a directory',
  ENXIO: 'no such device or address',
  EPERM: 'operation not permitted',
  EROFS: 'read-only file system',
  ETXTBSY: 'it is a running program',
};

/** The `ENOENT`-style code of a system error, if it is one. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'syscall' in error && 'code' in error ? String(error.code) : undefined;
}

/** Why something failed, in words and without Node's call details. */
export function causeOf(error: unknown): string {
  return CAUSES[errorCode(error) ?? ''] ?? (error instanceof Error ? error.message : String(error));
}

/** Whether an error comes from the input or the system, rather than from a bug. */
export function isExpected(error: unknown): boolean {
  return error instanceof HexvError || errorCode(error) !== undefined;
}

/** Turns a system error into `subject: cause`; other errors pass through. */
export function addContext(subject: string, error: unknown): unknown {
  return errorCode(error) ? new HexvError(`${subject}: ${causeOf(error)}`, { cause: error }) : error;
}

/** Runs `action`, naming `subject` in any system error. */
export function withContext<T>(subject: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw addContext(subject, error);
  }
}

/** Runs a step whose failure does not matter, and returns undefined if it fails. A bug still throws. */
export function ignoreErrors<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (!isExpected(error)) throw error;
    return undefined;
  }
}
