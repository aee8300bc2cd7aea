import type { ValidationError } from 'class-validator';
import {
  classOfInstance,
  createError,
  defaultMessageOf,
  FIELD_RANK,
  type FieldPath,
  isDecorated,
  type Run,
  tagOf,
  undeclaredKey,
} from '../../src/extension-api';
import { adaptedClassOf, type AdaptedProperty, isOmitted } from './adapted-class';

// After the field's constraints from this library, and before the errors nested in it.
const RANK = FIELD_RANK / 2;

const isPrimitive = (value: unknown): boolean =>
  typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean';

/** A rule's arguments, for `{{1}}` and so on. Objects stay private: they may be the app's services. */
function argumentsOf(code: string, property: AdaptedProperty | undefined): unknown[] {
  const rules = property?.rules.filter(({ name }) => name === code) ?? [];
  const given: unknown[] = rules.length === 1 ? (rules[0]?.constraints ?? []) : [];
  const end = given.findIndex((value) => !isPrimitive(value));
  return end === -1 ? given : given.slice(0, end);
}

function report(
  { constraints = {}, value: checked }: ValidationError,
  path: FieldPath,
  property: AdaptedProperty | undefined,
  run: Run,
): void {
  const value = run.shown(path, checked);
  for (const [code, given] of Object.entries(constraints)) {
    if (run.stopped) return;
    const isHidden = code !== 'whitelistValidation' && run.quotesHidden(given, path, checked);
    const message = isHidden ? '' : given;
    // Their message may quote what the client sent, so it is no template.
    const wording = { code, message: message || undefined, literal: true };
    const args = [path.label, ...argumentsOf(code, property)];
    const detail = { path, origin: 'constraint', wording, rank: RANK } as const;
    const defaultMessage = message || defaultMessageOf(wording, path.label, args, value);
    run.report(createError(detail, value, args, defaultMessage));
  }
}

/** Adds class-validator's tree of errors to the run. `holder` is the path of their target. */
export function reportErrors(
  errors: readonly ValidationError[],
  holder: FieldPath,
  run: Run,
): void {
  for (const error of errors) {
    if (run.stopped) return;
    const { target = {}, property: name, children = [] } = error;
    const type = classOfInstance(target);
    if (name === undefined) {
      // `unknownValue` says that a class has no rules, but a moved class has this library's.
      if (!isDecorated(type)) report(error, holder, undefined, run);
      continue;
    }
    const property = adaptedClassOf(type)?.get(name);
    if (property && isOmitted(type, property)) continue;
    if (property?.isPartial && error.value === undefined) continue;
    const isList = Array.isArray(target) || target instanceof Set;
    const field =
      property && (run.root.view(type, tagOf(holder.type)).fields.get(name) ?? property.field);
    if (field?.closedBy) continue;
    const key = isList ? Number(name) : target instanceof Map ? name : field;
    const path = holder.child(key ?? undeclaredKey(name));
    // A value that failed to bind has its error already, and their rules never saw it.
    if (run.errors.bindingErrorAt(path)) continue;
    if (error.value === undefined && run.errors.hasWithin(path, 'binding')) continue;
    report(error, path, property, run);
    reportErrors(children, path, run);
  }
}
