import type { ValidatorOptions } from 'class-validator';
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
  hasOnlySetter,
  innermostTypes,
  isContainer,
  isDecorated,
  isPlainObject,
  objectType,
  type Run,
  tagOf,
  typeOfValue,
  type ValueType,
} from '../../src/extension-api';
import { adaptedClassOf } from './adapted-class';
import { isCollection } from './nested-values';
import { optionsFor, type AdapterSettings } from './options';
import { validateAll, type Validation } from './validation';

/** Which checks of outer objects reach a value, and under which groups. */
interface Coverage {
  readonly order: GroupOrder;
  readonly byBinder: boolean;
  readonly byClassValidator: boolean;
}

/** Each library cascades through its own fields only. The walk starts it again beyond the other's. */
class GraphWalk {
  readonly validations: Validation[] = [];
  /** The keys of each object that this library answers for. */
  readonly movedKeys = new Map<object, string[]>();
  readonly #done = new Set<object>();
  readonly #options = new Map<string, ValidatorOptions>();

  constructor(
    readonly run: Run,
    readonly planner: CheckPlanner,
    readonly settings: AdapterSettings,
  ) {}

  visit(value: unknown, declared: ValueType, coverage: Coverage, depth: number): void {
    const { run } = this;
    if (typeof value !== 'object' || value === null || run.stopped) return;
    if (this.#done.has(value) || run.unbound?.isPlaceholder(value)) return;
    this.#done.add(value);
    if (!isCollection(value)) return this.#visitObject(value, declared, coverage, depth);
    const type = typeOfValue(declared, value);
    const owner = coverage.byBinder && isPlainObject(value) && classOfValue(type, value);
    if (owner && adaptedClassOf(owner)) {
      // A `@Normalize` may return an object literal, and class-validator finds rules by prototype.
      const instance = Object.setPrototypeOf({ ...value }, owner.prototype as object) as object;
      return this.#visitObject(instance, declared, coverage, depth);
    }
    const inner = isContainer(type) ? type.element : declared;
    for (const [key, element] of entriesOf(value)) {
      run.cursor.keys[depth] = key;
      this.visit(element, inner, coverage, depth + 1);
    }
  }

  #visitObject(object: object, declared: ValueType, coverage: Coverage, depth: number): void {
    const { run } = this;
    const { order, byBinder } = coverage;
    const type = classOfInstance(object);
    const adapted = adaptedClassOf(type);
    if (!adapted && !isDecorated(type)) return;
    const { fields, ignored } = run.root.view(type, tagOf(declared));
    const tag = innermostTypes(declared).flatMap((one) =>
      one.kind === 'oneOf' && byBinder ? [one.tag] : [],
    );
    const moved = adapted ? [...fields.keys(), ...ignored, ...tag] : Object.keys(object);
    if (moved.length > 0) this.movedKeys.set(object, moved);
    if (!byBinder && isDecorated(type))
      this.planner.checkFor(objectType(type), order)?.(object, run, depth);
    if (!coverage.byClassValidator && adapted) {
      const keys = run.cursor.keys.slice(0, depth);
      this.validations.push({ object, keys, options: this.#optionsFor(order) });
    }
    for (const field of fields.values()) {
      if (field.closedBy || !canHoldObjects(field.type)) continue;
      const { conversions, property } = field;
      const inner = {
        order: conversions.length > 0 ? converted(allGroupsOf(order), conversions) : order,
        byBinder: true,
        byClassValidator: !field.cascade || adapted?.get(property)?.isNested === true,
      };
      run.cursor.keys[depth] = field;
      this.visit(valueOf(object, property, run), field.type, inner, depth + 1);
    }
    const beneathTheirs = { order, byBinder: false, byClassValidator: true };
    for (const field of externalFieldsOf(type)) {
      run.cursor.keys[depth] = field;
      this.visit(valueOf(object, field.property, run), field.type, beneathTheirs, depth + 1);
    }
  }

  /** Equal groups get the same object, by which the lookup of a class's rules is shared. */
  #optionsFor(order: GroupOrder): ValidatorOptions {
    const groups = allGroupsOf(order);
    const key = [...groups].map(({ id }) => id).join();
    if (!this.#options.has(key)) this.#options.set(key, optionsFor(this.settings, groups));
    return this.#options.get(key) as ValidatorOptions;
  }
}

/** A getter may throw for invalid input. The check that has rules for it deals with that. */
function valueOf(object: object, property: string, run: Run): unknown {
  if (hasOnlySetter(object, property)) return run.setterValues?.get(object, property);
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
  settings: AdapterSettings,
): Check {
  return (value, run, depth) => {
    const walk = new GraphWalk(run, planner, settings);
    walk.visit(value, type, { order, byBinder: true, byClassValidator: false }, depth);
    validateAll(walk.validations, walk.movedKeys, run);
  };
}
