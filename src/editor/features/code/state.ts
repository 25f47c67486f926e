import { ARCHITECTURES, parseArchitecture, type Architecture } from '../../../code/architectures.js';
import type { Image, ImageFormat } from '../../../images/image.js';
import { Field } from '../../core/field.js';
import type { Setting, Settings } from '../../core/settings.js';
import type { EditorState } from '../../core/state.js';

export const isPanelShown = new Field({ initial: false, isShared: true });

/** What the file's own bytes were found to be, for a buffer that is not shown as an image. */
export interface Reading {
  /** Undefined for raw bytes. */
  readonly format: ImageFormat | undefined;
  /** An executable's image, or why it has none. */
  readonly image?: Image;
  readonly problem?: string;
  /** The size of the document that was read. */
  readonly size: number;
  /** Set after an edit that may have changed the headers or the symbols. */
  readonly isOutdated?: boolean;
}

/** Whether some bytes of the file all lie in one section of code. */
function isCode(image: Image, from: number, size: number): boolean {
  const offset = image.offsetNear(from);
  if (offset >= image.map.size || image.fileOffsetOf(offset) !== from) return false;
  const address = image.map.addressOf(offset);
  return (image.sections ?? []).some(
    (section) => section.isCode && section.from <= address && address + size <= section.to,
  );
}

export const reading = new Field<Reading | undefined>({
  initial: undefined,
  follow(known, { change, moves }) {
    const image = known?.image;
    const holds = image && !moves && change.every(({ from, removed }) => isCode(image, from, removed.size));
    return !known || holds ? known : { ...known, isOutdated: true };
  },
  reloaded: () => undefined,
});

/** The offsets at which an instruction is taken to start, whatever comes before them. */
export const forcedStarts = new Field<readonly number[]>({
  initial: [],
  follow: (offsets, positions) =>
    positions.moves ? offsets.map((offset) => positions.map(offset)) : offsets,
});

/** The processor that was chosen while this file was on screen. Only such a choice overrides a header. */
export const chosenArchitecture = new Field<Architecture | undefined>({ initial: undefined });

export function defaultArchitecture({ features }: Settings): Architecture | undefined {
  return features.get('arch') as Architecture | undefined;
}

/** Makes the setting hold for the file on screen, whatever its header says. */
export function withArchitectureChosen(state: EditorState): EditorState {
  return chosenArchitecture.set(state, defaultArchitecture(state.settings));
}

export const archSetting: Setting = {
  name: 'arch',
  help: 'the processor to disassemble for; auto is the one that the header names',
  values: ['auto', ...ARCHITECTURES],
  assign: (settings, text) => ({
    ...settings,
    features: new Map(settings.features).set(
      'arch',
      text.toLowerCase() === 'auto' ? undefined : parseArchitecture(text),
    ),
  }),
  show: (settings) => defaultArchitecture(settings) ?? 'auto',
  applyToBuffer: withArchitectureChosen,
};
