import type { Class } from '../declare/class';
import { classWithFields } from '../declare/class-model';
import { emittedMetadata, type MemberDeclaration } from '../declare/declarations';
import { bareField, extendField, type FieldModel } from '../declare/field-model';
import { explainAt } from '../declare/mistakes';
import { objectType } from '../declare/value-type';
import { BindingResult } from '../errors/binding-result';
import { ConstraintViolationException } from '../errors/exceptions';
import type { Subject } from '../errors/place';
import { Run } from '../errors/run';
import { runCheck, settleGetters } from '../validate/bean-validator';
import { validateEach } from '../validate/chain';
import { objectsAt } from '../validate/nested-objects';
import { inTurn, type MaybePromise } from '../validate/turns';
import { follow } from '../errors/location';
import { assertValidator } from '../validate/validator';
import { mergeSettings, type ValidationOptions } from './options';
import { checkOf, contextOf, subjectOf } from './plan';
import { Setup } from './setup';

const RETURN_VALUE = '<return value>';

/** What one class of a hierarchy declares about a method. */
export interface MethodDeclaration {
  readonly owner: Class | undefined;
  readonly member: MemberDeclaration;
}

/** Checks a method's arguments or its result, as the fields of a made-up class. */
class ValuesCheck {
  readonly #method: string;
  readonly #setup: Setup;
  readonly #subject: Subject;
  readonly #options: ValidationOptions;
  readonly #status: 400 | 500;

  constructor(
    label: readonly [string, string],
    fields: FieldModel[],
    options: ValidationOptions,
    status: 400 | 500,
  ) {
    const [className, method] = label;
    const type = objectType(classWithFields(`${className}.${method}`, fields));
    const root = classWithFields(className, [{ ...bareField(method), type }]);
    this.#method = method;
    this.#setup = new Setup(objectType(root), mergeSettings([options]), {});
    this.#subject = subjectOf(this.#setup);
    this.#options = options;
    this.#status = status;
  }

  check(values: Record<string, unknown>, synchronous: boolean): MaybePromise {
    const run = new Run(this.#subject);
    run.target = { [this.#method]: values };
    run.context = contextOf(this.#setup);
    run.synchronous = synchronous;
    const root = { place: run.placeAt(0), value: run.target };
    const objects = (): ReturnType<typeof objectsAt> =>
      Object.keys(values).flatMap((name) =>
        objectsAt(follow(root, `${this.#method}.${name}`), run, false),
      );
    const stages = [
      () =>
        runCheck(checkOf(this.#setup, 'existing', run.context.groups), run.target, run, 0, false),
      ...(this.#options.validators ?? []).map(
        (validator) => () => validateEach(validator, objects(), run),
      ),
    ];
    const conclude = (): undefined => {
      settleGetters(run);
      if (run.errors.length > 0)
        throw new ConstraintViolationException(new BindingResult(run), this.#status);
      return undefined;
    };
    return inTurn(run, stages, (stage) => stage())?.then(conclude) ?? conclude();
  }
}

/** The checks of one `@Validated` method. */
export class MethodPlan {
  /** Whether the compiler says that the method returns a promise. */
  readonly returnsPromise: boolean;
  readonly #arguments: ValuesCheck;
  readonly #result: ValuesCheck | undefined;

  constructor(
    className: string,
    method: string,
    declarations: readonly MethodDeclaration[],
    options: ValidationOptions,
  ) {
    options.validators?.forEach(assertValidator);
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
    });
    if (parameters.size === 0 && !result && !options.validators?.length) {
      throw new TypeError(
        `@Validated on ${className}.${method} has nothing to check. Put @Valid() or constraints ` +
          'on its parameters, or list them in the option parameters.',
      );
    }
    const fields = [...parameters].sort(([a], [b]) => a - b).map(([, field]) => field);
    this.returnsPromise = emittedResult === Promise;
    this.#arguments = new ValuesCheck([className, method], fields, options, 400);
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
