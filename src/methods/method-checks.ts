import { rethrowHeldErrors, runCheck } from '../check/run-check';
import { explainAt } from '../diagnostics/declaration-errors';
import { warnOnce } from '../diagnostics/warnings';
import { classWithFields, modelOf } from '../model/class-model';
import { emittedMetadata, type MemberDeclaration } from '../model/declarations';
import { bareField, extendField, type FieldModel } from '../model/field-model';
import { reachableClasses } from '../model/reachable';
import { follow } from '../paths/value-node';
import { mergeSettings, type ValidationOptions } from '../plan/options';
import { Plan } from '../plan/plan';
import { contextOf, plainConfig } from '../plan/plan-config';
import type { Class } from '../reflection/classes';
import type { MaybePromise } from '../reflection/promises';
import { BindingResult } from '../results/binding-result';
import { ConstraintViolationException } from '../results/exceptions';
import { forEachInOrder } from '../run/waiting';
import { objectType } from '../types/object';
import { validateEach } from '../validators/chain';
import { supports } from '../validators/invoke';
import { type FoundObject, objectsAt } from '../validators/nested-objects';
import { type AnyValidator, nameOfValidator } from '../validators/validator';
import { checkDeclaredTypes } from './declared-types';

const RETURN_VALUE = '<return value>';

/** What one class of a hierarchy declares about a method. */
export interface MethodDeclaration {
  readonly owner: Class | undefined;
  readonly member: MemberDeclaration;
}

/** Checks a method's arguments or its result, as the fields of a synthetic class. */
class ValuesCheck {
  readonly #method: string;
  readonly #plan: Plan;
  readonly #options: ValidationOptions;
  readonly #status: 400 | 500;
  readonly #label: string;
  /** The fields for which `@Field` gives a type or says `required`. */
  readonly #declared: readonly FieldModel[];
  /** The method's own validators that have not yet supported any argument. */
  #unused: readonly AnyValidator[];

  constructor(
    label: readonly [string, string],
    fields: FieldModel[],
    options: ValidationOptions,
    status: 400 | 500,
    expected: readonly AnyValidator[] = [],
  ) {
    const [className, method] = label;
    const holder = classWithFields(`${className}.${method}`, fields);
    const type = objectType(holder);
    const root = classWithFields(className, [{ ...bareField(method), type }]);
    // This builds the model of each class, which throws for a mistake in its declarations.
    reachableClasses(type);
    this.#label = `${className}.${method}`;
    this.#unused = expected;
    this.#declared = [...modelOf(holder).fields.values()].filter(
      (field) => field.explicitType || field.required,
    );
    this.#method = method;
    this.#plan = new Plan(plainConfig(objectType(root), mergeSettings([options])), {
      mode: 'existing',
    });
    this.#options = options;
    this.#status = status;
  }

  check(values: Record<string, unknown>, synchronous: boolean): MaybePromise {
    const run = this.#plan.start();
    run.target = { [this.#method]: values };
    run.context = contextOf(this.#options);
    run.synchronous = synchronous;
    const root = { path: run.cursor.pathAt(0), value: run.target };
    const objects = (): FoundObject[] =>
      Object.keys(values).flatMap((name) =>
        objectsAt(follow(root, `${this.#method}.${name}`), run, false),
      );
    if (this.#unused.length > 0) this.#warnOfUnused(Object.values(values), objects());
    if (this.#declared.length > 0)
      checkDeclaredTypes(this.#declared, values, follow(root, this.#method).path, run);
    const stages = [
      () => runCheck(this.#plan.checkFor(run.context.groups), run.target, run, 0, false),
      ...(this.#options.validators ?? []).map(
        (validator) => () => validateEach(validator, objects(), run),
      ),
    ];
    const conclude = (): undefined => {
      rethrowHeldErrors(run);
      if (run.errorCount > 0)
        throw new ConstraintViolationException(new BindingResult(run), this.#status);
      return undefined;
    };
    return forEachInOrder(run, stages, (stage) => stage())?.then(conclude) ?? conclude();
  }

  /** Parameters need no declared types, so only a call can show that a validator never runs. */
  #warnOfUnused(values: readonly unknown[], objects: readonly FoundObject[]): void {
    this.#unused = this.#unused.filter(
      (validator) => !objects.some(({ type }) => supports(validator, type)),
    );
    const isEmpty = (value: unknown): boolean =>
      value === undefined || value === null || (Array.isArray(value) && value.length === 0);
    if (values.some(isEmpty)) return;
    for (const validator of this.#unused) {
      const what = `${nameOfValidator(validator)} supports no argument of ${this.#label}`;
      warnOnce(this, `${what}, so it did not run. For an object literal, add @Field(Dto).`);
    }
    this.#unused = [];
  }
}

/** The checks of one `@Validated` method. */
export class MethodChecks {
  /** Whether the compiler says that the method returns a promise. */
  readonly returnsPromise: boolean;
  readonly #arguments: ValuesCheck;
  readonly #result: ValuesCheck | undefined;

  constructor(
    className: string,
    method: string,
    declarations: readonly MethodDeclaration[],
    options: ValidationOptions,
    ownValidators: readonly AnyValidator[],
  ) {
    const parameters = new Map<number, FieldModel>();
    let result: FieldModel | undefined;
    let emittedResult: unknown;
    explainAt(`${className}.${method}`, () => {
      for (const { owner, member } of declarations) {
        const emitted = (key: string): unknown => owner && emittedMetadata(key, owner, method);
        const types = (emitted('design:paramtypes') ?? []) as unknown[];
        for (const [index, annotations] of member.parameters) {
          const inherited = parameters.get(index) ?? bareField(`arg${index}`);
          parameters.set(index, extendField(inherited, annotations, types[index]));
        }
        emittedResult = emitted('design:returntype') ?? emittedResult;
        if (member.annotations.length === 0) continue;
        result = extendField(result ?? bareField(RETURN_VALUE), member.annotations, emittedResult);
      }
      const [normalizer] = [...parameters.values(), result].flatMap((it) => it?.normalizers ?? []);
      if (normalizer) {
        throw new TypeError(
          `@${normalizer.name} changes bound values, but a method's arguments and result are only checked.`,
        );
      }
    });
    if (parameters.size === 0 && !result && !options.validators?.length) {
      throw new TypeError(
        `@Validated on ${className}.${method} has nothing to check. Put @Valid() or constraints ` +
          'on its parameters, or list them in the option parameters.',
      );
    }
    const fields = [...parameters].sort(([a], [b]) => a - b).map(([, field]) => field);
    this.returnsPromise = emittedResult === Promise;
    // A validator that supports no argument may be there for the result.
    const expected = result?.nested ? [] : ownValidators;
    this.#arguments = new ValuesCheck([className, method], fields, options, 400, expected);
    const forResult = result && {
      ...options,
      validators: result.nested ? (options.validators ?? []) : [],
    };
    this.#result =
      result && forResult && new ValuesCheck([className, method], [result], forResult, 500);
  }

  /** Throws, or rejects, with a `ConstraintViolationException` for bad arguments. */
  checkArguments(args: readonly unknown[], synchronous: boolean): MaybePromise {
    const entries = args.map((value, index) => [`arg${index}`, value] as const);
    return this.#arguments.check(Object.fromEntries(entries), synchronous);
  }

  /** Whether anything is declared about the result. */
  get checksResult(): boolean {
    return this.#result !== undefined;
  }

  /** Throws, or rejects, with a `ConstraintViolationException` for a bad result. */
  checkResult(value: unknown, synchronous: boolean): MaybePromise {
    return this.#result?.check({ [RETURN_VALUE]: value }, synchronous);
  }
}
