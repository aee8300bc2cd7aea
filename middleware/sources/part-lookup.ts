import type { Plan } from '../../src/api/plan';
import { converted, type GroupSet, orderOf } from '../../src/check/group-order';
import { FileSize } from '../../src/constraints/files';
import { NotNull } from '../../src/constraints/presence';
import { externalFieldsOf } from '../../src/declare/external-fields';
import { modelOf } from '../../src/declare/class-model';
import type { Constraint } from '../../src/declare/constraint';
import { annotationOf } from '../../src/declare/decorator';
import type { FieldModel } from '../../src/declare/field-model';
import { Default } from '../../src/declare/groups';
import { classesOf, innermostType } from '../../src/declare/value-type';
import { bindableFields } from '../../src/read/bindable';
import { FormPosition } from '../../src/forms/form-position';
import { splitKey } from '../../src/forms/form-tree';
import { takesJsonText } from '../../src/forms/json-values';
import { type Class, findDescriptor } from '../../src/reflection/classes';
import { BeanValidator } from '../../src/validators/bean-validator';

/** What a field does with a file part. */
export interface PartUse {
  /** Whether the part is read as JSON, so that it counts as text for the limits. */
  readonly isJson: boolean;
  /** The size beyond which the file is sure to be rejected, so that the rest is not needed. */
  readonly maxBytes: number;
}

/** A value that a part's name leads to or through. */
interface Target {
  readonly position: FormPosition;
  /** The groups that are sure to be checked here. */
  readonly groups: GroupSet;
  /** The constraints that are sure to run, with their scopes counted from here. */
  readonly constraints: readonly Constraint[];
}

const WHOLE_FILE: PartUse = { isJson: false, maxBytes: Infinity };
const JSON_PART: PartUse = { isJson: true, maxBytes: Infinity };
const NO_GROUPS: GroupSet = new Set();
const LIST_STEP = /^\d*$/;

/** Compares definitions, since an app's own constraint may have a built-in one's name. */
function usesOf(decorator: unknown, constraints: readonly Constraint[]): Constraint[] {
  const builtIn = annotationOf('form', decorator).constraints?.[0]?.definition;
  return constraints.filter(({ definition, scope }) => definition === builtIn && !scope.length);
}

function rootTarget({ config }: Plan): Target {
  const { settings, validators } = config;
  const { groups = [] } = settings;
  // An earlier validator could replace the file before its constraints see it.
  const isSure = typeof groups !== 'function' && validators[0] instanceof BeanValidator;
  return {
    position: FormPosition.root(config),
    groups: isSure ? orderOf(groups.length > 0 ? groups : [Default]).together : NO_GROUPS,
    constraints: [],
  };
}

function fieldTarget(outer: Target, owner: Class, field: FieldModel): Target {
  // A setter or a normalizer sees the file before its constraints do.
  const isChanged = field.normalizers.length > 0 || findDescriptor(owner, field.property)?.set;
  const groups = isChanged ? NO_GROUPS : outer.groups;
  const isSure = ({ when, groups: own }: Constraint): boolean =>
    !when && !modelOf(owner).sequence && own.some((group) => groups.has(group));
  return {
    position: outer.position.intoField(field),
    groups: field.cascade ? converted(groups, field.conversions).together : NO_GROUPS,
    constraints: field.constraints.filter(isSure),
  };
}

function elementTarget(outer: Target, key?: string): Target {
  return {
    position: outer.position.intoElement(key),
    groups: outer.groups,
    constraints: outer.constraints
      .filter(({ scope }) => scope[0] === 'each')
      .map((constraint) => ({ ...constraint, scope: constraint.scope.slice(1) })),
  };
}

/** Finds the field for a file part from its name alone, before any of its bytes arrive. */
export class PartLookup {
  readonly #plan: Plan;
  readonly #root: Target;

  constructor(plan: Plan) {
    this.#plan = plan;
    this.#root = rootTarget(plan);
  }

  /** How the part is used, or `undefined` if no field takes it or its field is blocked. */
  useOf(name: string): PartUse | undefined {
    const { depth } = this.#plan.config.settings.limits;
    // axios ends the name of a JSON part with `{}`.
    const names = new Set([name, name.replace(/\{\}$/, '')]);
    const uses = [...names].flatMap((one) => this.#uses(this.#root, splitKey(one, depth + 1)));
    if (uses.length === 0) return undefined;
    // A union's tag may come later, so the most generous member decides.
    return {
      isJson: uses.every(({ isJson }) => isJson),
      maxBytes: Math.max(...uses.map(({ maxBytes }) => maxBytes)),
    };
  }

  /** The wire name of the form's one field, if that is a file which has to be sent. */
  get soleFile(): string | undefined {
    const { type } = this.#root.position;
    if (type.kind !== 'object') return undefined;
    const [field, other] = bindableFields(type.class);
    if (field?.type.kind !== 'file' || field.partial || other) return undefined;
    const { constraints } = fieldTarget(this.#root, type.class, field);
    return field.required || usesOf(NotNull(), constraints).length > 0 ? field.wireName : undefined;
  }

  #uses(target: Target, steps: readonly string[]): PartUse[] {
    const { position, constraints } = target;
    const { type } = position;
    const [step, ...rest] = steps;
    if (target !== this.#root && position.isBlocked) return [];
    if (position.converted || type.kind === 'unknown') return [WHOLE_FILE];
    if (type.kind === 'anyOf') {
      return type.members.flatMap((member) =>
        this.#uses({ ...target, position: position.asMember(member) }, steps),
      );
    }
    if (step !== undefined) {
      if (type.kind === 'map') return this.#uses(elementTarget(target, step), rest);
      if (type.kind !== 'list') return this.#usesByFields(target, steps);
      return LIST_STEP.test(step) ? this.#uses(elementTarget(target), rest) : [];
    }
    if (type.kind === 'file') {
      const sizes = usesOf(FileSize({ max: 0 }), constraints);
      const maxBytes = Math.min(...sizes.map(({ attributes }) => Number(attributes.max)));
      return [{ isJson: false, maxBytes }];
    }
    if (type.kind === 'list') {
      const elements = this.#uses(elementTarget(target), []);
      return elements.length > 0 || innermostType(type).kind === 'file' ? elements : [JSON_PART];
    }
    return type.kind === 'json' || takesJsonText(type) ? [JSON_PART] : [];
  }

  #usesByFields(target: Target, steps: readonly string[]): PartUse[] {
    return classesOf(target.position.type).flatMap((owner) => {
      // Another library's field takes no file itself, but a DTO that it names may.
      const external = externalFieldsOf(owner).filter(({ explicitType }) => explicitType);
      return [...bindableFields(owner), ...external].flatMap((field) => {
        const own = [splitKey(field.wireName).filter(Boolean), [field.wireName]].find((path) =>
          path.every((name, index) => name === steps[index]),
        );
        // That library's transforms and conditions come before any constraint.
        const outer = external.includes(field) ? { ...target, groups: NO_GROUPS } : target;
        return own ? this.#uses(fieldTarget(outer, owner, field), steps.slice(own.length)) : [];
      });
    });
  }
}
