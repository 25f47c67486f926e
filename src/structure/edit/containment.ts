// Finds the fields that an edit elsewhere cannot affect, so that a walk may pass over them unread.
import { partsOf, type Syntax } from '../language/syntax.js';
import type { Expression } from '../language/compile.js';
import type { Field, Piece, Type } from '../template/model.js';
import { typesWithin, withImports } from '../template/names.js';
import { structTypesOf } from '../template/reach.js';

/** How far out something looks. */
interface Reach {
  /** How many types up, by `_parent`. */
  readonly levels: number;
  /** Whether it uses the stream that it lies in. */
  readonly usesStream: boolean;
}

const NOWHERE: Reach = { levels: 0, usesStream: false };
const STREAM: Reach = { levels: 0, usesStream: true };
const ANYWHERE: Reach = { levels: Infinity, usesStream: true };
/** A reach that grows past this belongs to a type that holds itself. */
const MOST_LEVELS = 16;

function widest(reaches: readonly Reach[]): Reach {
  const levels = reaches.reduce((most, reach) => Math.max(most, reach.levels), 0);
  return levels > MOST_LEVELS ? ANYWHERE : { levels, usesStream: reaches.some((reach) => reach.usesStream) };
}

export class Containment {
  /** By name, since the type before a dot is not known until the file is read. */
  private readonly ofValues = new Map<string, Reach>();
  private readonly ofTypes = new Map<Type, Reach>();

  /** Sizes and pointers matter only to a change that `moves` bytes. */
  constructor(
    root: Type,
    private readonly moves: boolean,
  ) {
    const types = [...withImports(root)].flatMap(typesWithin);
    const fields = types.flatMap((type) => [...type.fields.values()]);
    for (let isSettled = false; !isSettled;) {
      isSettled = true;
      const widen = <Key>(map: Map<Key, Reach>, key: Key, reach: Reach): void => {
        const old = map.get(key) ?? NOWHERE;
        const wider = widest([old, reach]);
        if (wider.levels !== old.levels || wider.usesStream !== old.usesStream) isSettled = false;
        map.set(key, wider);
      };
      for (const field of fields) {
        if (field.role === 'param') widen(this.ofValues, field.name, ANYWHERE);
        if (field.value) widen(this.ofValues, field.name, this.ofSyntax(field.value.syntax, field.owner));
        widen(this.ofTypes, field.owner, widest([this.ofOwnKeys(field), this.ofInside(field)]));
      }
    }
  }

  /** Whether the sizes, places, sums and pointers within a field all rest on its own bytes alone. */
  hasClosedInside(field: Field): boolean {
    return structTypesOf(field).every((type) => {
      const { levels, usesStream } = this.ofTypes.get(type) ?? NOWHERE;
      return levels === 0 && (field.isBounded || !usesStream);
    });
  }

  /** Whether the items of an array have no size, sum or pointer that could rest on something else. */
  hasPlainItems({ size, checks, length, pointer, next }: Field): boolean {
    return (
      checks.length === 0 &&
      !next &&
      !(this.moves && (length || pointer || (size && size.syntax.kind !== 'integer')))
    );
  }

  private ofOwnKeys(field: Field): Reach {
    const { checks, owner, size, pos, io, repeat, repeatBy } = field;
    if (this.moves && field.pointer) return ANYWHERE;
    const length = this.moves ? field.length : undefined;
    const expressions = [
      io,
      ...(this.moves ? [size, pos, repeat === 'expr' ? repeatBy : undefined] : []),
      ...checks.flatMap(({ condition, value, zero }) => [condition, value, ...zero]),
    ];
    const pieces = [
      ...checks.flatMap(({ over }) => over),
      ...(field.join ?? []),
      ...(length ? [length] : []),
    ];
    return widest([
      field.pos ? STREAM : NOWHERE,
      this.ofExpressions(expressions, owner),
      ...pieces.map((piece) => this.ofPiece(piece, owner)),
    ]);
  }

  /** The reach of what a field holds, as seen from the field's own type. */
  private ofInside(field: Field): Reach {
    const { levels, usesStream } = widest(
      structTypesOf(field).map((type) => this.ofTypes.get(type) ?? NOWHERE),
    );
    if (levels > 0 && field.parent !== undefined) return ANYWHERE;
    return { levels: Math.max(0, levels - 1), usesStream: usesStream && (levels > 0 || !field.isBounded) };
  }

  private ofPiece(piece: Piece, owner: Type | undefined): Reach {
    const { condition } = piece;
    if (piece.kind === 'number') return this.ofExpressions([condition, piece.value], owner);
    if (piece.kind === 'range')
      return widest([
        STREAM,
        this.ofExpressions([condition, piece.from, piece.to, piece.size, piece.io], owner),
      ]);
    if (piece.kind !== 'each') return this.ofExpressions([condition, piece.path], owner);
    return widest([
      this.ofExpressions([condition, piece.path, piece.after], owner),
      this.ofExpressions([piece.until], undefined),
      ...piece.over.map((each) => this.ofPiece(each, undefined)),
    ]);
  }

  private ofExpressions(expressions: readonly (Expression | undefined)[], owner: Type | undefined): Reach {
    return widest(expressions.map((each) => (each ? this.ofSyntax(each.syntax, owner) : NOWHERE)));
  }

  private ofName(name: string, owner: Type | undefined): Reach {
    if (name === '_root') return ANYWHERE;
    if (name === '_parent') return { levels: 1, usesStream: false };
    if (name === '_io' || name === '_offset') return STREAM;
    const field = owner?.fields.get(name);
    return field && !field.value && field.role !== 'param' ? NOWHERE : (this.ofValues.get(name) ?? NOWHERE);
  }

  private ofSyntax(syntax: Syntax, owner: Type | undefined): Reach {
    if (syntax.kind === 'name') return this.ofName(syntax.name, owner);
    const parts = widest(partsOf(syntax).map((part) => this.ofSyntax(part, owner)));
    if (syntax.kind !== 'member') return parts;
    const own = this.ofName(syntax.name, undefined);
    return widest([{ levels: parts.levels + own.levels, usesStream: parts.usesStream || own.usesStream }]);
  }
}

const containments = [new WeakMap<Type, Containment>(), new WeakMap<Type, Containment>()];

export function containmentOf(root: Type, moves: boolean): Containment {
  const known = containments[Number(moves)];
  return known.get(root) ?? known.set(root, new Containment(root, moves)).get(root)!;
}
