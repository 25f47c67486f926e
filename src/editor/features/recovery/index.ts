import { recoveriesFor } from '../../../storage/recovery.js';
import type { Feature } from '../../core/feature.js';
import { Field } from '../../core/field.js';
import { say } from '../../core/state.js';
import { beforeSave } from '../files/saving.js';
import { RecoveryKeeper } from './keeper.js';
import { offerRecovery } from './offer.js';

const keeperField = new Field<RecoveryKeeper | undefined>({ initial: undefined });

export const recovery: Feature = {
  provides: [
    // A save that is killed is taken back, and the edits must outlive that.
    beforeSave.of(function* (state) {
      const keeper = keeperField.get(state);
      if (keeper) yield* keeper.flush();
    }),
  ],
  start(scope) {
    const keeper = new RecoveryKeeper(scope);
    scope.update((state) => keeperField.set(state, keeper));
    const { file, readOnly } = scope.state.buffer;
    const found = recoveriesFor(file);
    if (!readOnly) scope.update((state) => offerRecovery(state, found, keeper));
    else if (found.some(({ isForOtherName }) => !isForOtherName))
      scope.update((state) =>
        say(state, 'There are unsaved edits to this file; open it for writing to restore them.', 'warning'),
      );
  },
};
