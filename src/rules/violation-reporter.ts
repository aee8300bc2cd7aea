import { defaultMessageOf, hasFixedMessage } from '../errors/default-message';
import { createError } from '../errors/object-error';
import type { Wording } from '../messages/resolvable';
import type { Attributes } from '../model/constraint';
import { leavesOf } from '../model/constraint-fit';
import type { DeclaredConstraint } from '../model/field-model';
import type { FieldPath } from '../paths/field-path';
import { isPlainObject } from '../reflection/properties';
import type { Run } from '../run/run';
import { isOfKind } from '../types/value-kinds';
import { sizeOf } from '../values/measure';
import { wordingsByPath } from './attribute-labels';

function isPlain(value: unknown): boolean {
  if (Array.isArray(value)) return value.every(isPlain);
  if (isPlainObject(value)) return Object.values(value).every(isPlain);
  const isFinite = Number.isFinite(value) || typeof value === 'bigint';
  return isFinite || value === null || typeof value === 'string' || typeof value === 'boolean';
}

/** The attributes that JSON can carry. The rest, such as a pattern or a service, stay private. */
export function plainAttributes(attributes: Attributes): Attributes | undefined {
  const entries = Object.entries(attributes).filter(([, value]) => isPlain(value));
  return entries.length > 0 ? Object.freeze(Object.fromEntries(entries)) : undefined;
}

/** The variant of a constraint's message that fits a value. */
export function messageKeyOf(
  { definition, attributes }: DeclaredConstraint,
  value: unknown,
): string | undefined {
  try {
    return definition.messageKey?.(attributes, value);
  } catch (error) {
    // A value of another kind fails the constraint, and its function was not written for one.
    if (!definition.types || isOfKind(definition.types, value)) throw error;
    return undefined;
  }
}

function isTooLong(constraint: DeclaredConstraint, value: object | null): boolean {
  if (value === null || !isOfKind(['list', 'map'], value)) return false;
  return leavesOf(constraint).some(
    ({ definition, attributes }) =>
      definition.name === 'Size' && sizeOf(value as unknown[]) > (attributes.max as number),
  );
}

/** A field that failed to bind is undefined. It has an error already, so it gets no second one. */
export function takesError(run: Run, path: FieldPath, anchor: FieldPath, value: unknown): boolean {
  const failure = value === undefined ? run.errors.bindingErrorAt(path) : undefined;
  return !run.stopped && (!failure || (failure.detail.provisional === true && path === anchor));
}

/** All of an error that is the same whatever value was rejected. */
interface ErrorParts {
  readonly path: FieldPath;
  readonly wording: Wording;
  readonly params: Attributes | undefined;
  readonly codes: readonly string[];
  readonly args: readonly unknown[];
  readonly fixedMessage: string | undefined;
}

/** Builds the errors of one use of a constraint. Their shared data is built on the first error. */
export class ViolationReporter {
  readonly constraint: DeclaredConstraint;
  readonly #rank: number;
  readonly #wordings = new Map<string | undefined, (path: FieldPath) => Wording>();
  readonly #partsByPath = new WeakMap<FieldPath, ErrorParts>();
  #shared: { args: unknown[]; params: Attributes | undefined; values: Attributes } | undefined;

  constructor(constraint: DeclaredConstraint, rank: number) {
    this.constraint = constraint;
    this.#rank = rank;
  }

  /** Reports the constraint's own error. */
  report(run: Run, path: FieldPath, value: unknown): void {
    if (!takesError(run, path, path, value)) return;
    if (run.errorFilter && this.#isHeld(run, path, value)) return;
    const key = messageKeyOf(this.constraint, value);
    let parts = this.#partsByPath.get(path);
    if (!parts || parts.wording.key !== key) {
      parts = this.partsOf(path, this.wordingFor(path, key), this.data.params);
      this.#partsByPath.set(path, parts);
    }
    this.add(run, parts, path, value);
  }

  /** Asks before the error is built, which takes time in proportion to the length of its path. */
  #isHeld(run: Run, path: FieldPath, value: unknown): boolean {
    const site = { path, anchor: path, rank: this.#rank, code: this.constraint.definition.name };
    return run.errorFilter?.holds(site, () => this.report(run, path, value)) === true;
  }

  partsOf(path: FieldPath, wording: Wording, params: Attributes | undefined): ErrorParts {
    const args = [path.label, ...this.data.args];
    const fixedMessage = hasFixedMessage(wording)
      ? defaultMessageOf(wording, path.label, args, undefined)
      : undefined;
    return { path, wording, params, codes: path.codesFor(wording.code), args, fixedMessage };
  }

  add(run: Run, parts: ErrorParts, anchor: FieldPath, value: unknown): void {
    const { path, wording, params, codes, args } = parts;
    const detail = {
      path,
      origin: 'constraint',
      wording,
      params,
      anchor,
      rank: this.#rank,
      tooLong: typeof value === 'object' && isTooLong(this.constraint, value),
    } as const;
    const shown = run.shown(path, value);
    const message = parts.fixedMessage ?? defaultMessageOf(wording, path.label, args, shown);
    run.report(createError(detail, shown, args.slice(), message, codes));
  }

  get data(): { args: unknown[]; params: Attributes | undefined; values: Attributes } {
    const { attributes, definition } = this.constraint;
    return (this.#shared ??= {
      args: Object.keys(attributes)
        .sort()
        .map((name) => attributes[name]),
      params: plainAttributes(attributes),
      values: { ...attributes, ...definition.messageValues?.(attributes) },
    });
  }

  wordingFor(path: FieldPath, key: string | undefined): Wording {
    const { definition, attributes, message } = this.constraint;
    let wordingAt = this.#wordings.get(key);
    if (!wordingAt) {
      const { values } = this.data;
      const wording = {
        code: definition.name,
        key,
        message,
        declared: true,
        values,
        lasting: true,
      };
      this.#wordings.set(key, (wordingAt = wordingsByPath(wording, attributes)));
    }
    return wordingAt(path);
  }
}
