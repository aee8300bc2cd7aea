import {
  type Class,
  classesOf,
  externalFieldsOf,
  type FieldModel,
  type FieldTable,
  getOwn,
  isRecord,
  isValue,
  type ReadMethods,
  reportAt,
  reportTooDeep,
  type Run,
  STRING,
  Unbound,
  UnboundValues,
  WRONG_FORMAT,
} from '../../src/extension-api';
import { type AdaptedClass, type AdaptedProperty, takesInput } from './adapted-class';
import { boundObjects } from './bound-objects';
import { copyField, type Reading } from './copy-field';
import { NestedInput } from './nested-values';
import { type Context, fieldAt, objectAt, propertiesAt, readersAt, theirFields } from './position';
import { transform } from './transform';
import { holdsFile, isDeeperThan } from './transformer-input';
import { forbid } from './validation';
import { WorkBudget } from './work-budget';

type Data = Record<string, unknown>;

/** Browsers, proxies and other apps add headers and cookies, which the sender cannot leave out. */
function hasKeysOfOthers({ root: { part } }: Run, depth: number): boolean {
  return depth === 0 && (part === 'headers' || part === 'cookies');
}

/**
 * Reads a class that has their decorators. This library's reader makes the object and reads the
 * moved fields. The others are copied from what `plainToInstance` has made, so that nothing else
 * of the input can reach the object.
 */
export class ClassReader implements ReadMethods {
  readonly returnsUnbound = true;
  readonly #type: Class;
  readonly #own: ReadMethods;
  readonly #table: FieldTable;
  readonly #context: Context;
  readonly #properties: AdaptedClass;

  constructor(table: FieldTable, own: ReadMethods, context: Context) {
    this.#type = table.owner;
    this.#own = own;
    this.#table = table;
    this.#context = context;
    this.#properties = propertiesAt(table);
    for (const position of theirFields(table)) {
      const object = objectAt(position);
      if (position.filter?.converter ?? object.filter?.converter) {
        throw new TypeError(
          `${position.label}: class-transformer reads it, so its converter would not run. ` +
            'Add @Field, or use @Transform.',
        );
      }
      // Planned now, so that a mistake in a nested class throws at set-up.
      if (!position.isBlocked)
        classesOf(position.type).forEach((one) => readersAt(object, one, context));
    }
  }

  readonly read = (input: unknown, run: Run, depth: number): unknown =>
    this.readInto(input, undefined, run, depth);

  readonly readInto = (
    input: unknown,
    existing: object | undefined,
    run: Run,
    depth: number,
  ): unknown => {
    if (input instanceof NestedInput) return this.#build(input, existing, run, depth);
    if (!isRecord(input)) return undefined;
    const { maxDepth, maxBytes } = this.#context.planner.settings;
    const budget = WorkBudget.of(run, maxBytes);
    const { withinDepth } = budget;
    if (!withinDepth.has(input) && isDeeperThan(input, maxDepth - depth, withinDepth))
      return reportTooDeep(run, maxDepth);
    if (run.stopped) return Unbound.FAILED;
    const transformed = transform(input, this.#table, this.#context.settings, budget);
    if (run.stopped) return Unbound.FAILED;
    if (!transformed) {
      reportAt(run, run.cursor.pathAt(depth), WRONG_FORMAT, input);
      return Unbound.FAILED;
    }
    const { whitelist, forbidNonWhitelisted } = this.#context.settings.validator;
    // class-validator cannot tell a client's keys from those of an object that the app has given.
    const isGiven = existing !== undefined || run.baseline !== undefined;
    const whitelists =
      whitelist === true && (!forbidNonWhitelisted || isGiven || hasKeysOfOthers(run, depth));
    return this.#build({ ...transformed, input, whitelists }, existing, run, depth);
  };

  #build(reading: Reading, existing: object | undefined, run: Run, depth: number): unknown {
    const budget = WorkBudget.of(run, this.#context.planner.settings.maxBytes);
    const valueOf = ({ field }: AdaptedProperty): unknown =>
      getOwn(reading.instance, field.property) ?? getOwn(reading.input, field.wireName);
    if (!budget.spendOnRules(this.#properties.values(), valueOf)) return Unbound.FAILED;
    const input = this.#movedInput(reading);
    const target = existing
      ? this.#own.readInto?.(input, existing, run, depth)
      : this.#own.read(input, run, depth);
    if (!isValue(target)) return target;
    if (!existing) boundObjects.add(target as object);
    const refused = new Set([...reading.refused, ...this.#fieldsWithFiles(reading, run)]);
    for (const position of theirFields(this.#table)) {
      if (run.stopped) return target;
      const { field } = position;
      const property = this.#properties.get(field.property) as AdaptedProperty;
      if (field.computed || refused.has(field) || position.isBlocked) continue;
      run.cursor.keys[depth] = field;
      const destination = {
        type: this.#type,
        target: target as Data,
        isNew: !existing,
        context: this.#context,
      };
      copyField(property, position, reading, destination, run, depth + 1);
    }
    for (const field of refused) {
      const path = run.cursor.pathAt(depth).child(field);
      reportAt(run, path, WRONG_FORMAT, reading.input[field.wireName]);
      UnboundValues.of(run).addField(target as object, field.property, Unbound.FAILED);
    }
    if (reading.whitelists) {
      const { forbidNonWhitelisted } = this.#context.settings.validator;
      if (forbidNonWhitelisted && !hasKeysOfOthers(run, depth))
        forbid(this.#withoutRules(reading), run.cursor.pathAt(depth), run);
    } else if (!(existing && run.baseline)) {
      // An undeclared key of a patch is never copied, since it could overwrite a stored `id`.
      for (const key of this.#undeclared(reading)) (target as Data)[key] = reading.instance[key];
    }
    return target;
  }

  /** Only a moved field takes a file. Theirs would get it without its bytes, or as an empty object. */
  #fieldsWithFiles({ input }: Reading, run: Run): FieldModel[] {
    if (!run.input?.isText) return [];
    return externalFieldsOf(this.#type).filter(
      (field) =>
        holdsFile(getOwn(input, field.wireName), field.type) &&
        !fieldAt(this.#table, field)?.isBlocked,
    );
  }

  /** What was sent for the properties that no rule of either library puts on the whitelist. */
  #withoutRules(reading: Reading): Data {
    const unlisted = externalFieldsOf(this.#type).filter(
      (field) =>
        this.#properties.get(field.property)?.rules.length === 0 &&
        getOwn(reading.input, field.wireName) !== undefined &&
        getOwn(reading.instance, field.property) !== undefined,
    );
    const keys = [...this.#undeclared(reading), ...unlisted.map(({ property }) => property)];
    return Object.fromEntries(keys.map((key) => [key, reading.instance[key]]));
  }

  /** The input for this library's reader, where a moved field still has a decorator of theirs. */
  #movedInput({ input, instance, refused, seen }: Reading): Data {
    let moved = input;
    for (const property of this.#properties.values()) {
      const { field, isMoved, isExposed, hasTransform } = property;
      if (!isMoved || field.closedBy) continue;
      // @Exclude and the groups of @Expose keep input out, also once the field is moved.
      const isExcluded =
        (property.isExcluded || isExposed) &&
        !takesInput(this.#type, property, this.#context.settings);
      const isSent = getOwn(input, field.wireName) !== undefined;
      const isTransformed = hasTransform && !seen && (isSent || isExposed);
      if (!isExcluded && !isTransformed) continue;
      if (fieldAt(this.#table, field)?.isBlocked) continue;
      const value = isExcluded || refused.includes(field) ? undefined : instance[field.property];
      moved = { ...moved, [field.wireName]: value };
    }
    return moved;
  }

  /** The keys that class-transformer has copied, although no decorator declares them. */
  #undeclared({ input, instance }: Reading): string[] {
    const {
      model: { fields, ignored, leftOut },
      filter,
    } = this.#table;
    const wireNames = [...fields.values()].map(({ wireName }) => wireName);
    return Object.keys(input).filter((key) => {
      const isDeclared = [fields, ignored, leftOut, this.#properties].some((one) => one.has(key));
      if (isDeclared || wireNames.includes(key) || !Object.hasOwn(instance, key)) return false;
      if (typeof instance[key] === 'function' || key === '__proto__') return false;
      return !filter?.into({ kind: 'field', name: key }, STRING).blocks(STRING);
    });
  }
}
