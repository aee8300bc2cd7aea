import { idOf } from '../../../src/cache/ids';
import { FileSize } from '../../../src/constraints/files';
import { NotNull } from '../../../src/constraints/presence';
import {
  type FieldsByStep,
  fieldsByStep,
  formFieldsOf,
  formRootOf,
} from '../../../src/forms/form-fields';
import { splitKey } from '../../../src/forms/form-tree';
import { takesJsonText } from '../../../src/forms/json-values';
import type { Plan } from '../../../src/plan/plan';
import type { PlanConfig } from '../../../src/plan/plan-config';
import type { Position } from '../../../src/positions/position';
import { keyOf } from '../../../src/rules/group-order';
import { declaredClassOf, innermostType, isContainer } from '../../../src/types/queries';
import {
  checksOfElements,
  checksOfField,
  checksOfRoot,
  type SureChecks,
  usesOf,
} from './sure-checks';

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

/** The search for all that one name can lead to. Which member of a union is meant is not known yet. */
class PartSearch {
  readonly uses: PartUse[] = [];
  readonly #steps: readonly string[];
  /** For each step: the fields that it has been looked up in, each with the groups there. */
  readonly #tried = new Set<string>();

  constructor(root: Position, checks: SureChecks, steps: readonly string[]) {
    this.#steps = steps;
    this.#visit(root, checks, 0);
  }

  /** Goes on from a position that the first `at` steps lead to. */
  #visit(position: Position, checks: SureChecks, at: number): void {
    const { type } = position;
    const step = this.#steps[at];
    if (at > 0 && position.isBlocked) return;
    if (position.isConverted || type.kind === 'unknown') this.uses.push(WHOLE_FILE);
    else if (type.kind === 'anyOf')
      position.members.forEach((member) => this.#visit(member, checks, at));
    else if (step === undefined) this.#end(position, checks, at);
    else if (!isContainer(type)) this.#visitFields(fieldsByStep(position), checks, step, at);
    else if (type.kind === 'map' || LIST_STEP.test(step))
      this.#visit(position.element(step), checksOfElements(checks), at + 1);
  }

  #visitFields(fields: FieldsByStep, checks: SureChecks, step: string, at: number): void {
    const key = `${at} ${idOf(fields)} ${keyOf(checks.groups)}`;
    if (this.#tried.has(key)) return;
    this.#tried.add(key);
    for (const field of fields.get(step) ?? []) {
      const { name, steps, position, isTyped } = field;
      const isSpelledOut = steps.every((one, index) => one === this.#steps[at + index]);
      if (isTyped && (isSpelledOut || name === step))
        this.#visit(position, checksOfField(checks, field), at + (isSpelledOut ? steps.length : 1));
    }
  }

  #end(position: Position, checks: SureChecks, at: number): void {
    const { uses } = this;
    const { type } = position;
    if (type.kind === 'file') {
      const sizes = usesOf(FileSize({ max: 0 }), checks);
      const maxBytes = Math.min(...sizes.map(({ attributes }) => Number(attributes.max)));
      uses.push({ isJson: false, maxBytes });
    } else if (type.kind === 'list') {
      // The part is one element, or else JSON for the whole list.
      const found = uses.length;
      this.#visit(position.element(), checksOfElements(checks), at);
      if (uses.length === found && innermostType(type).kind !== 'file') uses.push(JSON_PART);
    } else if (type.kind === 'json' || takesJsonText(type)) {
      uses.push(JSON_PART);
    }
  }
}

/** Finds the field for a file part from its name alone, before any of its bytes arrive. */
export class PartLookup {
  readonly #config: PlanConfig;
  readonly #checks: SureChecks;

  constructor({ config }: Plan) {
    this.#config = config;
    this.#checks = checksOfRoot(config);
  }

  /** How the part is used, or `undefined` if no field takes it or its field is blocked. */
  useOf(name: string): PartUse | undefined {
    const { depth } = this.#config.settings.limits;
    // axios ends the name of a JSON part with `{}`.
    const names = new Set([name, name.replace(/\{\}$/, '')]);
    const uses = [...names].flatMap(
      (one) =>
        new PartSearch(formRootOf(this.#config), this.#checks, splitKey(one, depth + 1)).uses,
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
    const owner = declaredClassOf(this.#config.type);
    const fields = owner ? formFieldsOf(formRootOf(this.#config), owner) : [];
    const [sole, other] = fields.filter(({ isTyped }) => isTyped);
    if (sole?.position.type.kind !== 'file' || sole.field.partial || other) return undefined;
    const isNeeded =
      sole.field.required || usesOf(NotNull(), checksOfField(this.#checks, sole)).length > 0;
    return isNeeded ? sole.name : undefined;
  }
}
