import { isTyping, withView, type EditorState } from './state.js';

/** The last key or command that failed, so that an edit typed ahead of it does not land in the wrong place. */
export class LatestFailure {
  /** A later jump makes up only for a mere miss. */
  private failure: { readonly read: number; readonly text: string; readonly isMiss: boolean } | undefined;

  /** Input up to this read was typed ahead of it. It is 0 if nothing has failed. */
  get read(): number {
    return this.failure?.read ?? 0;
  }

  /** Notes whether the step from `before` leaves the keys up to `latestRead` without their footing. */
  note(before: EditorState, { message, view }: EditorState, latestRead: number): void {
    const isNew = message !== undefined && message !== before.message;
    // A refused character must not end the typing, or the rest of the text would run as commands.
    const isInText = isTyping(before) && !before.overlay;
    if (isNew && (message.isFailedMove || (message.tone === 'error' && !isInText))) {
      const isOutranked = this.failure?.read === latestRead && !this.failure.isMiss;
      if (!isOutranked)
        this.failure = { read: latestRead, text: message.text, isMiss: message.tone !== 'error' };
    } else if (this.failure?.isMiss && view.jumps !== before.view.jumps) this.failure = undefined;
  }

  /** The state to go back to, if the step from `before` was an edit that was typed ahead of the failure. */
  dropEdit(before: EditorState, after: EditorState, read: number): EditorState | undefined {
    const { failure } = this;
    const [old, now] = [before.buffer, after.buffer];
    // A reload has closed the old file, so there is no going back to that.
    const isEdit = now.file === old.file && now.image === old.image && now.history !== old.history;
    if (!failure || read > failure.read || !isEdit) return undefined;
    const cause = failure.isMiss ? 'The cursor did not get there' : 'A key or a command failed';
    return {
      ...withView(before, { mode: 'view' }),
      overlay: undefined,
      message: {
        text: `${cause}, so the edit typed after that was dropped.`,
        tone: 'error',
        details: [failure.text],
      },
    };
  }
}
