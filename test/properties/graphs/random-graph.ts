import type { Choices } from './choices';
import { decoratedClass, dtoClass } from './classes';
import { intersectionModel, partialModel, subsetModel } from './derived-models';
import { allModelsOf, type FieldSpec, type Model, type PairRule, type Shape } from './model';
import { AT_MOST_TWO, forEach, INTEGER, SCALARS, STRING } from './scalars';

/** A random class, with classes in it up to two levels deep. */
export function randomGraph(choices: Choices): Shape {
  const maker = new GraphMaker(choices);
  const root = maker.shape(2, choices.chance(6) ? 'oneOf' : 'object');
  return choices.chance(10) ? { kind: choices.pick(['list', 'map']), element: root } : root;
}

class GraphMaker {
  #names = 0;
  /** Names that every object inherits. Each is used once at most, so that no two fields clash. */
  readonly #inherited = { property: ['valueOf'], wireName: ['constructor', 'toString'] };

  constructor(private readonly choices: Choices) {}

  shape(depth: number, given?: Shape['kind']): Shape {
    const { choices } = this;
    const compound =
      depth < 0
        ? (['list', 'map'] as const)
        : (['object', 'object', 'list', 'map', 'oneOf', 'anyOf'] as const);
    const kind = given ?? (choices.chance(depth < 0 ? 20 : 50) ? choices.pick(compound) : 'scalar');
    if (kind === 'scalar')
      return { kind, scalar: choices.chance(30) ? STRING : choices.pick(SCALARS) };
    if (kind === 'object') return { kind, model: this.#model(depth - 1) };
    if (kind === 'anyOf') return this.#anyOf(depth);
    if (kind !== 'oneOf') {
      const element = this.shape(depth, depth >= 0 && choices.chance(50) ? 'object' : undefined);
      return { kind, element: { ...element, nullable: choices.chance(10) } };
    }
    const first = this.#model(depth - 1);
    const second = choices.chance(40) ? this.#declared(-1, first) : this.#model(-1);
    const [one, other] = choices.pick([
      ['a', 'b'],
      [true, false],
    ]);
    return {
      kind,
      members: [
        { tag: one, model: first },
        { tag: other, model: second },
      ],
    };
  }

  #anyOf(depth: number): Shape {
    const { choices } = this;
    const scalar = choices.pick(SCALARS.filter(({ name, format }) => name !== 'Json' && !format));
    const record = this.shape(0, choices.pick(['object', 'object', 'oneOf']));
    const options: Shape[] = [
      { kind: 'scalar', scalar },
      { kind: 'list', element: choices.chance(50) ? record : { kind: 'scalar', scalar } },
      choices.chance(30) ? { kind: 'map', element: this.shape(depth, 'object') } : record,
    ];
    const without = choices.pick([0, 1, 2, undefined]);
    return { kind: 'anyOf', options: options.filter((_, at) => at !== without) };
  }

  #model(depth: number, derivations = 2): Model {
    const { choices } = this;
    if (derivations === 0 || !choices.chance(50)) return this.#declared(depth);
    const source = this.#model(depth, derivations - 1);
    const how = choices.pick(['subclass', 'partialOf', 'pickOf', 'omitOf', 'intersectionOf']);
    if (how === 'subclass') return this.#declared(-1, source);
    if (how === 'partialOf') return partialModel(source, choices.chance(50));
    if (how === 'intersectionOf') {
      const other = choices.chance(25)
        ? this.#declared(-1, source)
        : this.#model(-1, derivations - 1);
      return choices.chance(50)
        ? intersectionModel(source, other)
        : intersectionModel(other, source);
    }
    // Mostly a rule across fields keeps both of its fields, so that it must still hold.
    const isPaired = ({ property }: FieldSpec) =>
      source.pairs.some(({ first, second }) => property === first || property === second);
    const candidates = choices.chance(25)
      ? source.fields
      : source.fields.filter((one) => !isPaired(one));
    if (candidates.length === 0 || source.fields.length === 1) return source;
    return subsetModel(source, choices.pick(candidates).property, how);
  }

  #declared(depth: number, parent?: Model): Model {
    const { choices } = this;
    const isDto = !parent && choices.chance(30);
    const fields = choices.several(1, 3, () => this.#field(this.shape(depth), isDto));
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
    return {
      type: isDto ? dtoClass(fields, pairs) : decoratedClass(fields, pairs, parent?.type),
      origins: parent ? ['subclass', ...parent.origins] : [isDto ? 'dtoOf' : 'decorators'],
      fields: [...(parent?.fields ?? []), ...fields],
      pairs: [...(parent?.pairs ?? []), ...pairs],
      leftOut: parent?.leftOut ?? [],
    };
  }

  #naming(mayBeInherited = true) {
    const { choices } = this;
    const name = `f${this.#names++}`;
    const property =
      (mayBeInherited && choices.chance(3) && this.#inherited.property.pop()) || name;
    const wireName =
      (choices.chance(3) && this.#inherited.wireName.pop()) ||
      choices.pick([property, property, `the_${name}`, `x.${name}`]);
    return { property, wireName };
  }

  #field(shape: Shape, isDto: boolean): FieldSpec {
    const { choices } = this;
    const access =
      isDto || !choices.chance(45)
        ? 'plain'
        : choices.pick(['accessor', 'strict accessor', 'setter only']);
    const presence = choices.pick([undefined, undefined, 'required', 'NotNull']);
    // A constraint cannot see what a constructor gave to a setter without a getter.
    const isReadable = allModelsOf(shape).every(({ fields }) =>
      fields.every((one) => one.access !== 'setter only' || one.presence !== 'NotNull'),
    );
    const hasDefault =
      isReadable && presence !== 'required' && access !== 'setter only' && choices.chance(40);
    return {
      ...this.#naming(),
      shape: { ...shape, nullable: choices.chance(15) },
      access,
      rules: rulesFor(shape).filter(() => choices.chance(70)),
      presence,
      default: hasDefault ? choices.pick(['own', 'shared', 'shared']) : undefined,
    };
  }
}

function rulesFor(shape: Shape) {
  if (shape.kind === 'scalar') return shape.scalar.rules;
  if (!('element' in shape)) return [];
  const { element } = shape;
  return [AT_MOST_TWO, ...(element.kind === 'scalar' ? element.scalar.rules.map(forEach) : [])];
}
