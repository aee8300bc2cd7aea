import { type ModelView, tagPropertyOf } from '../model/model-view';
import { type Class, isSubclass } from '../reflection/classes';
import { isPlainObject, setOwn } from '../reflection/properties';
import { classesOf, describeType, isCompound, isOfType, memberForTag } from '../types/queries';
import { memberOfShape, typeOfValue } from '../types/shapes';
import type { TypeOfKind, ValueType } from '../types/value-type';
import { assertRow, type Row } from './object-writer';
import { isListLike, primitiveOf } from './row-values';
import { converterOf } from './single-writers';
import { type Writer, writerOf } from './writer';

/** Makes the writer for a `oneOf`. The tag chooses the member, or else the value's class does. */
export function oneOfWriter(
  { tag, members }: TypeOfKind<'oneOf'>,
  view: ModelView,
  writerFor: (member: Class) => Writer,
): Writer {
  const choices = [...members].map(([name, type]) => ({
    name,
    type,
    property: tagPropertyOf(type, tag, view),
    writer: writerFor(type),
  }));
  type Choice = (typeof choices)[number];
  const byName = new Map(choices.map((choice) => [choice.name, choice]));
  const names = [...members.keys()].map((name) => JSON.stringify(name)).join(', ');
  const byClass = (row: Row): Choice | undefined => {
    const fitting = choices.filter(({ type }) => row instanceof type);
    const nearest = fitting.find(({ type }) => fitting.every((one) => isSubclass(type, one.type)));
    return nearest && (row[nearest.property] ?? null) === null ? nearest : undefined;
  };
  return writerOf((row, cursor, depth) => {
    assertRow(row, cursor, depth);
    const tagged = choices.find((one) => memberForTag(byName, row[one.property]) === one);
    const choice = tagged ?? byClass(row) ?? cursor.fail(depth, `must have a "${tag}" of ${names}`);
    const written = choice.writer.data(row, cursor, depth) as Row;
    if (memberForTag(byName, written[tag]) !== choice)
      setOwn(written, tag, tagged ? row[choice.property] : choice.name);
    return written;
  });
}

/** Makes the writer for an `anyOf`. A row's value of no member goes to the first that takes it. */
export function anyOfWriter(
  union: TypeOfKind<'anyOf'>,
  writerFor: (member: ValueType) => Writer,
  parseRow: (type: TypeOfKind<'parsed'>, value: unknown) => unknown,
): Writer {
  const writers = new Map(union.members.map((member) => [member, writerFor(member)]));
  const singles = union.members.flatMap((member) =>
    isCompound(member) ? [] : { member, convert: converterOf(member) },
  );
  const list = memberOfShape(union, 'array');
  const singleFor = (value: unknown): ValueType | undefined =>
    singles.find(({ convert }) => convert(value) !== undefined)?.member;
  const parsed = union.members.filter((member) => member.kind === 'parsed');
  const memberFor = (value: unknown, own: ValueType): ValueType => {
    if (own.kind === 'parsed') return own;
    if (own === union || !isCompound(own))
      return own !== union && isOfType(own, value) ? own : (singleFor(value) ?? own);
    if (isPlainObject(value) || classesOf(own).some((type) => value instanceof type)) return own;
    // In `anyOf(String, Author)`, an ObjectId is an object, but stands for the string.
    const primitive = primitiveOf(value);
    if (primitive !== undefined) return singleFor(primitive) ?? own;
    return list && isListLike(value) ? list : own;
  };
  return writerOf((value, cursor, depth) => {
    const own = typeOfValue(union, value);
    // The member gets the parsed value. To parse it again would double the work at each level.
    for (const member of own === union ? parsed : []) {
      const result = parseRow(member, value);
      if (result !== undefined) return writers.get(member)?.data(result, cursor, depth);
    }
    return (
      writers.get(memberFor(value, own))?.data(value, cursor, depth) ??
      cursor.mismatch(depth, `${describeType(union)}`, value)
    );
  });
}
