import { normalizersFor } from './app-code';
import type { Choices } from './choices';
import { decoratedClass, dtoClass } from './classes';
import { intersectionModel, partialModel, subsetModel } from './derived-models';
import {
  allModelsOf,
  type ClassRule,
  type FieldSpec,
  isRecursive,
  type Model,
  type PairRule,
  partsOf,
  type Shape,
  takesFiles,
} from './model';
import type { Odds } from './odds';
import { AT_MOST_TWO, FILE, forEach, INTEGER, SCALARS, SECRET, STRING } from './scalars';

/** A random class, with classes in it up to two levels deep. */
export function randomGraph(choices: Choices, odds: Odds): Shape {
  const maker = new GraphMaker(choices, odds);
  const root = maker.shape(2, choices.chance(6) ? 'oneOf' : 'object');
  return choices.chance(10) ? { kind: choices.pick(['list', 'map']), element: root } : root;
}

/** Makes random classes, and their random fields. */
export class GraphMaker {
  #names = 0;
  /** A way back to each object and `oneOf` that is being made. */
  readonly #enclosing: Shape[] = [];
  /** Names that every object inherits. Each is used once at most, so that no two fields clash. */
  readonly #inherited = { property: ['valueOf'], wireName: ['constructor', 'toString'] };

  constructor(
    private readonly choices: Choices,
    private readonly odds: Odds,
  ) {}

  shape(depth: number, given?: Exclude<Shape['kind'], 'recursion'>): Shape {
    const { choices } = this;
    const compound =
      depth < 0
        ? (['list', 'map'] as const)
        : (['object', 'object', 'list', 'map', 'oneOf', 'anyOf'] as const);
    const kind =
      given ??
      (choices.chance(depth < 0 ? this.odds.container : 50) ? choices.pick(compound) : 'scalar');
    if (kind === 'scalar')
      return {
        kind,
        scalar: choices.pick(
          choices.chance(this.odds.commonScalar) ? this.odds.commonScalars : SCALARS,
        ),
      };
    if (kind === 'anyOf') return this.#anyOf(depth);
    if (kind === 'object' || kind === 'oneOf') return this.record(depth, kind);
    const inner = depth >= 0 ? 'object' : 'scalar';
    const element = this.shape(depth, choices.chance(50) ? inner : undefined);
    return { kind, element: { ...element, nullable: choices.chance(10) } };
  }

  /** An object or a `oneOf`. Each of its classes has the fields that `common` gives. */
  record(
    depth: number,
    kind: 'object' | 'oneOf',
    common = (_self: Shape): FieldSpec[] => [],
  ): Shape {
    const self: Shape = { kind: 'recursion', target: () => record };
    const fields = common(self);
    this.#enclosing.push(self);
    const first = this.#model(depth - 1, fields);
    const record: Shape = kind === 'object' ? { kind, model: first } : this.#oneOf(first, fields);
    this.#enclosing.pop();
    return record;
  }

  /** One of the ways in which a class can hold itself. */
  around(self: Shape): Shape {
    const kind = this.choices.pick(['direct', 'direct', 'list', 'map', 'anyOf']);
    if (kind === 'direct') return self;
    if (kind !== 'anyOf') return { kind, element: self };
    return {
      kind,
      options: [{ kind: 'scalar', scalar: STRING }, { kind: 'list', element: self }, self],
    };
  }

  #oneOf(first: Model, common: readonly FieldSpec[]): Shape {
    const { choices } = this;
    const second = choices.chance(40) ? this.#declared(-1, [], first) : this.#model(-1, common);
    const [one, other] = choices.pick([
      ['a', 'b'],
      [true, false],
    ]);
    return {
      kind: 'oneOf',
      members: [
        { tag: one, model: first },
        { tag: other, model: second },
      ],
    };
  }

  #anyOf(depth: number): Shape {
    const { choices } = this;
    const scalar = choices.pick(
      SCALARS.filter(({ name, format }) => !name.startsWith('Json') && !format),
    );
    const record = this.shape(0, choices.pick(['object', 'object', 'oneOf']));
    const options: Shape[] = [
      { kind: 'scalar', scalar },
      { kind: 'list', element: choices.chance(50) ? record : { kind: 'scalar', scalar } },
      choices.chance(30) ? { kind: 'map', element: this.shape(depth, 'object') } : record,
    ];
    const without = choices.pick([0, 1, 2, undefined]);
    return { kind: 'anyOf', options: options.filter((_, at) => at !== without) };
  }

  #model(depth: number, given: readonly FieldSpec[], derivations = 2): Model {
    const { choices } = this;
    if (derivations === 0 || !choices.chance(50)) return this.#declared(depth, given);
    const source = this.#model(depth, given, derivations - 1);
    const how = choices.pick(['subclass', 'partialOf', 'pickOf', 'omitOf', 'intersectionOf']);
    if (how === 'subclass') return this.#declared(-1, [], source);
    if (how === 'partialOf') return partialModel(source, choices.chance(50));
    if (how === 'intersectionOf') {
      const other = choices.chance(25)
        ? this.#declared(-1, [], source)
        : this.#model(-1, [], derivations - 1);
      return choices.chance(50)
        ? intersectionModel(source, other)
        : intersectionModel(other, source);
    }
    // Mostly a rule across fields keeps both of its fields, so that it must still hold.
    const isPaired = ({ property }: FieldSpec) =>
      source.pairs.some(({ first, second }) => property === first || property === second);
    const others = source.fields.filter(({ grows }) => !grows);
    const candidates = choices.chance(25) ? others : others.filter((one) => !isPaired(one));
    if (candidates.length === 0 || source.fields.length === 1) return source;
    return subsetModel(source, choices.pick(candidates).property, how);
  }

  #declared(depth: number, given: readonly FieldSpec[], parent?: Model): Model {
    const { choices, odds } = this;
    const isDto = !parent && given.every(({ access }) => access === 'plain') && choices.chance(30);
    const shapes = choices.several(1, 3, () => this.shape(depth));
    if (choices.chance(odds.repeatedType)) shapes.push(choices.pick(shapes));
    if (choices.chance(odds.recursion)) shapes.push(this.around(choices.pick(this.#enclosing)));
    if (choices.chance(odds.file)) {
      const file = { kind: 'scalar', scalar: FILE } as const;
      shapes.push(choices.pick([file, { kind: 'list', element: file }]));
    }
    const fields = [...shapes.map((shape) => this.#oneWay(this.field(shape, isDto))), ...given];
    if (choices.optIn(odds.writeOnly)) fields.push(this.#secret(isDto));
    const possible: ClassRule[] = ['class rule', 'async class rule'];
    if (!isDto) possible.push('class sequence');
    const classRules = possible.filter(() => choices.chance(odds.classRule));
    const pairs: PairRule[] = [];
    if (choices.chance(35)) {
      const kind = isDto || choices.chance(25) ? 'FieldsMatch' : 'getter';
      const shape = { kind: 'scalar', scalar: kind === 'getter' ? INTEGER : STRING } as const;
      const paired = (): FieldSpec => ({
        ...this.#naming(false),
        shape,
        access: !isDto && choices.chance(30) ? 'accessor' : 'plain',
        rules: [],
        presence: choices.pick([undefined, 'NotNull']),
      });
      const [first, second] = [paired(), paired()];
      fields.push(first, second);
      pairs.push({ kind, first: first.property, second: second.property });
    }
    const declared = { fields, pairs, classRules };
    return {
      type: isDto ? dtoClass(declared) : decoratedClass(declared, parent?.type),
      origins: parent ? ['subclass', ...parent.origins] : [isDto ? 'dtoOf' : 'decorators'],
      fields: [...(parent?.fields ?? []), ...fields],
      pairs: [...(parent?.pairs ?? []), ...pairs],
      classRules: [...(parent?.classRules ?? []), ...classRules],
      leftOut: parent?.leftOut ?? [],
    };
  }

  #oneWay(field: FieldSpec): FieldSpec {
    const { choices, odds } = this;
    const pick = (inHundred: number) =>
      choices.optIn(inHundred) ? choices.pick(['flag', 'flag', 'closed', 'open']) : undefined;
    const [readOnly, writeOnly] = [pick(odds.readOnly), pick(odds.writeOnly / 4)];
    return readOnly === 'flag' && writeOnly === 'flag' ? field : { ...field, readOnly, writeOnly };
  }

  /** A write-only field whose values can be told from all others. */
  #secret(isDto: boolean): FieldSpec {
    const element = { kind: 'scalar', scalar: SECRET } as const;
    const kind = this.choices.pick([undefined, undefined, 'list', 'map']);
    const field = this.field(kind ? { kind, element } : element, isDto);
    return { ...field, writeOnly: this.choices.pick(['flag', 'closed']) };
  }

  #naming(mayBeInherited = true) {
    const { choices } = this;
    const name = `f${this.#names++}`;
    if (choices.optIn(this.odds.naming))
      return { property: `${name}UserID`, wireName: `${name}_user_id`, usesNaming: true };
    const property =
      (mayBeInherited && choices.chance(3) && this.#inherited.property.pop()) || name;
    const wireName =
      (choices.chance(3) && this.#inherited.wireName.pop()) ||
      choices.pick([property, property, `the_${name}`, `x.${name}`]);
    return { property, wireName };
  }

  field(shape: Shape, isDto: boolean): FieldSpec {
    const { choices, odds } = this;
    const access =
      isDto || !choices.chance(45)
        ? 'plain'
        : choices.pick(['accessor', 'strict accessor', 'setter only']);
    // A recursion must be able to end, and JSON has no files.
    const isOptional = isRecursive(shape) || takesFiles(shape);
    const presence = isOptional
      ? undefined
      : choices.pick([undefined, undefined, 'required', 'NotNull']);
    const holdsObjects = partsOf(shape).some(({ kind }) =>
      ['object', 'oneOf', 'recursion'].includes(kind),
    );
    // A constraint cannot see what a constructor gave to a setter without a getter.
    const isReadable = allModelsOf(shape).every(({ fields }) =>
      fields.every((one) => one.access !== 'setter only' || one.presence !== 'NotNull'),
    );
    const hasDefault =
      isReadable &&
      !isOptional &&
      presence !== 'required' &&
      access !== 'setter only' &&
      choices.chance(40);
    return {
      ...this.#naming(),
      shape: { ...shape, nullable: choices.chance(15) },
      access,
      rules: rulesFor(shape)
        .filter(() => choices.chance(70))
        .map((rule) => ({ ...rule, isStrict: choices.chance(odds.strictRule) })),
      presence,
      default: hasDefault ? choices.pick(['own', 'shared', 'shared']) : undefined,
      normalizer: choices.chance(odds.normalizer) ? choices.pick(normalizersFor(shape)) : undefined,
      conversion:
        holdsObjects && choices.chance(odds.conversion)
          ? choices.pick(['Strict', 'sequence'])
          : undefined,
    };
  }
}

function rulesFor(shape: Shape) {
  if (shape.kind === 'scalar') return shape.scalar.rules;
  if (!('element' in shape)) return [];
  const { element } = shape;
  return [AT_MOST_TWO, ...(element.kind === 'scalar' ? element.scalar.rules.map(forEach) : [])];
}
