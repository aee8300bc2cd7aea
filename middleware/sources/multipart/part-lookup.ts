import type { Plan } from '../../../src/api/plan';
import { orderOf } from '../../../src/check/group-order';
import { FileSize } from '../../../src/constraints/files';
import { NotNull } from '../../../src/constraints/presence';
import type { Constraint } from '../../../src/declare/constraint';
import { annotationOf } from '../../../src/declare/decorator';
import { Default } from '../../../src/declare/groups';
import { innermostType } from '../../../src/declare/value-type';
import { type FieldsByStep, FormPosition } from '../../../src/forms/form-position';
import { splitKey } from '../../../src/forms/form-tree';
import { takesJsonText } from '../../../src/forms/json-values';
import { bindableFields } from '../../../src/read/bindable';
import { BeanValidator } from '../../../src/validators/bean-validator';

/** What a field does with a file part. */
export interface PartUse {
  /** Whether the part is read as JSON, so that it counts as text for the limits. */
  readonly isJson: boolean;
  /** The size beyond which the file is sure to be rejected, so that the rest is not needed. */
  readonly maxBytes: number;
}

const WHOLE_FILE: PartUse = { isJson: false, maxBytes: Infinity };
const JSON_PART: PartUse = { isJson: true, maxBytes: Infinity };
const LIST_STEP = /^\d*$/;

/** Compares definitions, since an app's own constraint may have a built-in one's name. */
function usesOf(decorator: unknown, { constraints }: FormPosition): Constraint[] {
  const builtIn = annotationOf('form', decorator).constraints?.[0]?.definition;
  return constraints.filter(({ definition, scope }) => definition === builtIn && !scope.length);
}

function rootOf({ config }: Plan): FormPosition {
  const { groups = [] } = config.settings;
  // An earlier validator could replace the file before its constraints see it.
  if (typeof groups === 'function' || !(config.validators[0] instanceof BeanValidator))
    return FormPosition.root(config);
  return FormPosition.root(config, orderOf(groups.length > 0 ? groups : [Default]).together);
}

/** The search for all that one name can lead to. Which member of a union is meant is not known yet. */
class PartSearch {
  readonly uses: PartUse[] = [];
  readonly #root: FormPosition;
  readonly #steps: readonly string[];
  /** For each step: the fields that it has been looked up in. */
  readonly #tried: Set<FieldsByStep>[] = [];

  constructor(root: FormPosition, steps: readonly string[]) {
    this.#root = root;
    this.#steps = steps;
    this.#visit(root, 0);
  }

  /** Goes on from a position that the first `at` steps lead to. */
  #visit(position: FormPosition, at: number): void {
    const { type } = position;
    const step = this.#steps[at];
    if (position !== this.#root && position.isBlocked) return;
    if (position.converted || type.kind === 'unknown') this.uses.push(WHOLE_FILE);
    else if (type.kind === 'anyOf') position.members.forEach((member) => this.#visit(member, at));
    else if (step === undefined) this.#end(position, at);
    else if (type.kind === 'map') this.#visit(position.intoElement(step), at + 1);
    else if (type.kind !== 'list') this.#visitFields(position.fieldsByStep, step, at);
    else if (LIST_STEP.test(step)) this.#visit(position.intoElement(), at + 1);
  }

  #visitFields(fields: FieldsByStep, step: string, at: number): void {
    const tried = (this.#tried[at] ??= new Set());
    if (tried.has(fields)) return;
    tried.add(fields);
    for (const { name, steps, position, isTyped } of fields.get(step) ?? []) {
      if (!isTyped) continue;
      if (steps.every((one, index) => one === this.#steps[at + index]))
        this.#visit(position, at + steps.length);
      else if (name === step) this.#visit(position, at + 1);
    }
  }

  #end(position: FormPosition, at: number): void {
    const { uses } = this;
    const { type } = position;
    if (type.kind === 'file') {
      const sizes = usesOf(FileSize({ max: 0 }), position);
      const maxBytes = Math.min(...sizes.map(({ attributes }) => Number(attributes.max)));
      uses.push({ isJson: false, maxBytes });
    } else if (type.kind === 'list') {
      // The part is one element, or else JSON for the whole list.
      const found = uses.length;
      this.#visit(position.intoElement(), at);
      if (uses.length === found && innermostType(type).kind !== 'file') uses.push(JSON_PART);
    } else if (type.kind === 'json' || takesJsonText(type)) {
      uses.push(JSON_PART);
    }
  }
}

/** Finds the field for a file part from its name alone, before any of its bytes arrive. */
export class PartLookup {
  readonly #root: FormPosition;

  constructor(plan: Plan) {
    this.#root = rootOf(plan);
  }

  /** How the part is used, or `undefined` if no field takes it or its field is blocked. */
  useOf(name: string): PartUse | undefined {
    const { depth } = this.#root.config.settings.limits;
    // axios ends the name of a JSON part with `{}`.
    const names = new Set([name, name.replace(/\{\}$/, '')]);
    const uses = [...names].flatMap(
      (one) => new PartSearch(this.#root, splitKey(one, depth + 1)).uses,
    );
    if (uses.length === 0) return undefined;
    // A union's tag may come later, so the most generous member decides.
    return {
      isJson: uses.every(({ isJson }) => isJson),
      maxBytes: Math.max(...uses.map(({ maxBytes }) => maxBytes)),
    };
  }

  /** The wire name of the form's one field, if that is a file which has to be sent. */
  get soleFile(): string | undefined {
    const { type } = this.#root;
    if (type.kind !== 'object') return undefined;
    const [field, other] = bindableFields(type.class);
    if (field?.type.kind !== 'file' || field.partial || other) return undefined;
    const sole = this.#root.fieldsOf(type.class).find((one) => one.field === field);
    const isNeeded = sole && (field.required || usesOf(NotNull(), sole.position).length > 0);
    return isNeeded ? sole.name : undefined;
  }
}
