import { type GroupSet, keyOf } from '../check/group-order';
import type { Constraint } from '../declare/constraint';
import type { FieldModel } from '../declare/field-model';
import { membersOf, type Shape, shapesOf } from '../declare/shapes';
import { classesOf, isContainer, UNKNOWN, type ValueType } from '../declare/value-type';
import { converterFor, type TypeConverters } from '../read/converters';
import { FieldFilter, type FieldLists } from '../read/field-filter';
import type { PatternStep } from '../read/resolve-pattern';
import type { Class } from '../reflection/classes';
import { innermostTypes, isSameType } from '../types/queries';
import { type FormKey, keysOf } from './form-keys';
import { takesJsonText } from './json-values';
import { checksOfElements, checksOfField, NO_CHECKS, type SureChecks } from './sure-checks';

/** What a binder's configuration says about reading flat keys. */
export interface FormConfig {
  readonly type: ValueType;
  readonly lists: FieldLists;
  readonly typeConverters: TypeConverters;
  readonly settings: {
    readonly emptyAsNull?: boolean;
    readonly limits: Readonly<
      Record<'depth' | 'errors' | 'bodyBytes' | 'formKeys' | 'files' | 'fileBytes', number>
    >;
  };
}

/** A field of an object in a form, with the position of its value. */
export interface FormField extends FormKey {
  readonly position: FormPosition;
}

/** Fields by the step of a key that can start their name: `page` and `page.size` for `page.size`. */
export type FieldsByStep = ReadonlyMap<string, readonly FormField[]>;

/** What all positions beneath one root share. */
interface Shared {
  readonly config: FormConfig;
  readonly classIds: Map<Class, number>;
  readonly fields: Map<string, readonly FormField[]>;
  readonly fieldsByStep: Map<string, FieldsByStep>;
}

/** What a position gets from the one around it. The members of an `anyOf` have it in common. */
interface Context {
  readonly field?: FieldModel;
  readonly isInConverted: boolean;
  readonly checks: SureChecks;
  filterFor(type: ValueType): FieldFilter;
}

const NO_LISTS: FieldLists = { allowed: [], disallowed: [], required: [], converters: new Map() };

function cached<K, V>(cache: Map<K, V>, key: K, make: () => V): V {
  let value = cache.get(key);
  if (value === undefined) cache.set(key, (value = make()));
  return value;
}

/**
 * What is declared for the value under one key of a form. Positions are made on first use and
 * kept. Objects that are treated alike share their fields, so a recursive type has a finite number
 * of positions, whatever keys are sent.
 */
export class FormPosition {
  /** The field whose whole value this is, as opposed to an element of it. */
  readonly field: FieldModel | undefined;
  /** Whether the app's converter reads this value or one around it, and so gets it as it was sent. */
  readonly converted: boolean;
  readonly #shared: Shared;
  readonly #context: Context;
  readonly #filter: FieldFilter;
  #isBlocked: boolean | undefined;
  #members: readonly FormPosition[] | undefined;
  #membersByShape: ReadonlyMap<Shape, FormPosition> | undefined;
  #takesJson: boolean | undefined;
  #untyped: FormPosition | undefined;
  #element: FormPosition | undefined;
  #namedEntries: ReadonlyMap<string, FormPosition> | undefined;
  #fields: Map<Class, readonly FormField[]> | undefined;
  #fieldsByStep: FieldsByStep | undefined;

  /** The position of the whole form. `groups` are those that it is sure to be checked with. */
  static root(config: FormConfig, groups: GroupSet = NO_CHECKS.groups): FormPosition {
    const shared = { config, classIds: new Map(), fields: new Map(), fieldsByStep: new Map() };
    const filter = FieldFilter.of(config.lists);
    const checks = { groups, constraints: [] };
    return new FormPosition(config.type, shared, {
      isInConverted: false,
      checks,
      filterFor: () => filter,
    });
  }

  private constructor(
    readonly type: ValueType,
    shared: Shared,
    context: Context,
  ) {
    this.#shared = shared;
    this.#context = context;
    this.#filter = context.filterFor(type);
    this.field = context.field;
    this.converted =
      context.isInConverted ||
      converterFor(type, shared.config.typeConverters) !== undefined ||
      (type !== UNKNOWN && this.#filter.converter !== undefined);
  }

  get config(): FormConfig {
    return this.#shared.config;
  }

  /** The constraints that are sure to run here, with their scopes counted from here. */
  get constraints(): readonly Constraint[] {
    return this.#context.checks.constraints;
  }

  /** Whether a field list keeps the value out. */
  get isBlocked(): boolean {
    return (this.#isBlocked ??= this.#filter.blocks(this.type));
  }

  /** This position for each member of its `anyOf`. Any other position is its own only member. */
  get members(): readonly FormPosition[] {
    return (this.#members ??= membersOf(this.type).map((member) =>
      member === this.type ? this : new FormPosition(member, this.#shared, this.#context),
    ));
  }

  /** The one of {@link members} that is sent in this shape. */
  memberOf(shape: Shape): FormPosition | undefined {
    this.#membersByShape ??= new Map(
      this.members.flatMap((member) => shapesOf(member.type).map((own) => [own, member] as const)),
    );
    return this.#membersByShape.get(shape);
  }

  /** Whether a form may give the value as JSON text. */
  get takesJson(): boolean {
    return (this.#takesJson ??= takesJsonText(this.type));
  }

  /** The fields of the object here, if it is of this class. */
  fieldsOf(owner: Class): readonly FormField[] {
    return cached((this.#fields ??= new Map()), owner, () =>
      cached(this.#shared.fields, this.#keyFor([owner]), () =>
        keysOf(owner).map((key) => {
          const { field } = key;
          const checks = checksOfField(this.#context.checks.groups, owner, key);
          const step = { kind: 'field', name: field.property } as const;
          return { ...key, position: this.#into(step, field.type, checks, field) };
        }),
      ),
    );
  }

  /**
   * The fields of every class that the object here can have. Positions that are treated alike give
   * the same map, so a walk that notes it follows a union once, and not once for each member above.
   */
  get fieldsByStep(): FieldsByStep {
    if (this.#fieldsByStep) return this.#fieldsByStep;
    const owners = isContainer(this.type) ? [] : [...new Set(classesOf(this.type))];
    return (this.#fieldsByStep = cached(this.#shared.fieldsByStep, this.#keyFor(owners), () => {
      const byStep = new Map<string, FormField[]>();
      for (const field of owners.flatMap((owner) => this.fieldsOf(owner))) {
        for (const step of new Set([field.name, field.steps[0] ?? field.name])) {
          const known = cached(byStep, step, (): FormField[] => []);
          if (!known.some((other) => FormPosition.#areAlike(field, other))) known.push(field);
        }
      }
      return byStep;
    }));
  }

  /** The position of a list's elements, or of a map's value for a key. Elsewhere it has no type. */
  intoElement(key?: string): FormPosition {
    const { type } = this;
    if (!isContainer(type)) return this.untyped();
    if (!this.#element) {
      const checks = checksOfElements(this.#context.checks);
      const entry = (name?: string): FormPosition =>
        this.#into({ kind: 'entry', name }, type.element, checks);
      this.#element =
        type.kind === 'map' ? entry() : this.#into({ kind: 'element' }, type.element, checks);
      // Only the keys that a field list names differ from the rest.
      this.#namedEntries = new Map(this.#filter.namedKeys.map((name) => [name, entry(name)]));
    }
    return (key === undefined ? undefined : this.#namedEntries?.get(key)) ?? this.#element;
  }

  /** The position of input that nothing is declared for. */
  untyped(): FormPosition {
    if (this.type === UNKNOWN) return this;
    return (this.#untyped ??= new FormPosition(UNKNOWN, this.#shared, {
      isInConverted: this.converted,
      checks: NO_CHECKS,
      filterFor: () => FieldFilter.of(NO_LISTS),
    }));
  }

  #into(step: PatternStep, type: ValueType, checks: SureChecks, field?: FieldModel): FormPosition {
    return new FormPosition(type, this.#shared, {
      field,
      isInConverted: this.converted,
      checks,
      filterFor: (own) => this.#filter.into(step, own),
    });
  }

  /** Whether two members of a union have the same field of objects, so that one stands for both. */
  static #areAlike(a: FormField, b: FormField): boolean {
    const { type } = a.position;
    return (
      a.name === b.name &&
      a.isTyped === b.isTyped &&
      innermostTypes(type).every(({ kind }) => kind === 'object' || kind === 'oneOf') &&
      isSameType(type, b.position.type) &&
      a.position.#keyFor([]) === b.position.#keyFor([])
    );
  }

  /** Equal for positions at which objects of these classes are treated alike. */
  #keyFor(owners: readonly Class[]): string {
    const { classIds } = this.#shared;
    const ids = owners.map((owner) => cached(classIds, owner, () => classIds.size));
    const groups = keyOf(this.#context.checks.groups);
    return `${ids.join()} ${groups} ${this.converted} ${this.#filter.key}`;
  }
}
