import {
  allGroupsOf,
  canHoldObjects,
  type Check,
  type CheckPlanner,
  classOfInstance,
  classOfValue,
  converted,
  entriesOf,
  externalFieldsOf,
  type GroupOrder,
  innermostTypes,
  isContainer,
  isDecorated,
  isPlainObject,
  isWriteOnly,
  modelOf,
  objectType,
  type Run,
  typeOfValue,
  type ValueType,
} from '../../src/extension-api';
import { adaptedClassOf } from './adapted-class';
import { isCollection } from './nested-values';
import { optionsFor, type Settings } from './options';
import { validateAll, type Validation } from './validation';

/** How the walk has come to a value. */
interface Way {
  readonly type: ValueType;
  readonly order: GroupOrder;
  /** Whether this library's check of an outer object covers the value. */
  readonly hasOurs: boolean;
  /** Whether class-validator's check of an outer object decides about the value. */
  readonly hasTheirs: boolean;
}

/** Each library cascades through its own fields only. The walk starts it again beyond the other's. */
class Walk {
  readonly validations: Validation[] = [];
  /** The keys of each object that this library answers for. */
  readonly movedKeys = new Map<object, string[]>();
  readonly #done = new Set<object>();

  constructor(
    readonly run: Run,
    readonly planner: CheckPlanner,
    readonly settings: Settings,
  ) {}

  visit(value: unknown, way: Way, depth: number): void {
    const { run } = this;
    if (typeof value !== 'object' || value === null || run.stopped) return;
    if (this.#done.has(value) || run.unbound?.isPlaceholder(value)) return;
    this.#done.add(value);
    if (!isCollection(value)) return this.#visitObject(value, way, depth);
    const type = typeOfValue(way.type, value);
    const declared = way.hasOurs && isPlainObject(value) && classOfValue(type, value);
    if (declared && adaptedClassOf(declared)) {
      // A `@Normalize` may return an object literal, and class-validator finds rules by prototype.
      const instance = Object.setPrototypeOf({ ...value }, declared.prototype as object) as object;
      return this.#visitObject(instance, way, depth);
    }
    const inner = isContainer(type) ? { ...way, type: type.element } : way;
    for (const [key, element] of entriesOf(value)) {
      run.cursor.keys[depth] = key;
      this.visit(element, inner, depth + 1);
    }
  }

  #visitObject(object: object, way: Way, depth: number): void {
    const { run } = this;
    const { order } = way;
    const type = classOfInstance(object);
    const adapted = adaptedClassOf(type);
    if (!adapted && !isDecorated(type)) return;
    const { fields, ignored } = modelOf(type);
    const tag = innermostTypes(way.type).flatMap((declared) =>
      declared.kind === 'oneOf' && way.hasOurs ? [declared.tag] : [],
    );
    const moved = adapted ? [...fields.keys(), ...ignored, ...tag] : Object.keys(object);
    if (moved.length > 0) this.movedKeys.set(object, moved);
    if (!way.hasOurs && isDecorated(type))
      this.planner.checkFor(objectType(type), order)?.(object, run, depth);
    if (!way.hasTheirs && adapted) {
      const options = optionsFor(this.settings, allGroupsOf(order));
      this.validations.push({ object, keys: run.cursor.keys.slice(0, depth), options });
    }
    for (const field of fields.values()) {
      const hasTheirs = !field.cascade || adapted?.get(field.property)?.isNested === true;
      if (!canHoldObjects(field.type)) continue;
      const { conversions } = field;
      const inner = conversions.length > 0 ? converted(allGroupsOf(order), conversions) : order;
      run.cursor.keys[depth] = field;
      const next = { type: field.type, order: inner, hasOurs: true, hasTheirs };
      this.visit(valueOf(object, field.property, run), next, depth + 1);
    }
    for (const field of externalFieldsOf(type)) {
      run.cursor.keys[depth] = field;
      const next = { type: field.type, order, hasOurs: false, hasTheirs: true };
      this.visit(valueOf(object, field.property, run), next, depth + 1);
    }
  }
}

/** A getter may throw for invalid input. The check that has rules for it deals with that. */
function valueOf(object: object, property: string, run: Run): unknown {
  if (isWriteOnly(object, property)) return run.setterValues?.get(object, property);
  try {
    return Reflect.get(object, property);
  } catch {
    return undefined;
  }
}

/** The check of class-validator's rules, and of this library's beneath a field of theirs. */
export function graphCheck(
  type: ValueType,
  order: GroupOrder,
  planner: CheckPlanner,
  settings: Settings,
): Check {
  return (value, run, depth) => {
    const walk = new Walk(run, planner, settings);
    walk.visit(value, { type, order, hasOurs: true, hasTheirs: false }, depth);
    validateAll(walk.validations, walk.movedKeys, run);
  };
}
