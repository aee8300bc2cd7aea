import { parseJson } from '../read/json-text';
import { innermostType, innermostTypes } from '../types/queries';
import type { ValueType } from '../types/value-type';

/** Whether the input is a string that starts as a JSON object or list does. */
export function looksLikeJson(input: unknown): input is string {
  return typeof input === 'string' && /^\s*[[{]/.test(input);
}

/** Whether what starts as JSON does may be just one value of the type, as `[draft]` may be a string. */
function mayLookLikeJson(type: ValueType): boolean {
  if (type.kind === 'enum') return type.values.some(looksLikeJson);
  return type.kind === 'string' || type.kind === 'json' || type.kind === 'file';
}

/** Whether a form may give a value of the type as JSON text. Mostly, no plain value looks like it. */
export function takesJsonText(type: ValueType): boolean {
  // In an `anyOf`, only JSON can tell a list of one element from a single value.
  if (type.kind === 'anyOf')
    return type.members.some((member) =>
      member.kind === 'list' ? innermostType(member).kind !== 'file' : takesJsonText(member),
    );
  if (type.kind !== 'list')
    return type.kind === 'object' || type.kind === 'oneOf' || type.kind === 'map';
  const { element } = type;
  return (
    takesJsonText(element) ||
    (element.kind === 'list' && innermostType(element).kind !== 'file') ||
    !innermostTypes(element).some(mayLookLikeJson)
  );
}

/** Whether a value that did not bind was meant as JSON for the type, as `{"a":` is for an object. */
export function isMalformedJson(sent: unknown, type: ValueType): boolean {
  return looksLikeJson(sent) && takesJsonText(type) && parseJson(sent) === undefined;
}
