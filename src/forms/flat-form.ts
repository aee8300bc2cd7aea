import type { Position } from '../positions/position';
import type { Input } from '../run/input';
import { declaredClassOf, isCompound } from '../types/queries';
import { type FormConfig, formFieldsOf, formRootOf, separatorAt } from './form-fields';
import { isAmbiguousInteger, withIsoDate } from './form-values';
import { isMalformedJson, looksLikeJson } from './json-values';

/** A field that takes text as it is sent: one value, or a list with one for each time that its key comes. */
interface FlatField {
  readonly name: string;
  readonly isList: boolean;
  /** Where that value, or each element, stands. */
  readonly position: Position;
}

/** Reads `a=1&b=2`, or gives `undefined` if that needs a tree. `decode` undoes the escapes of a value. */
export type FlatReader = (
  text: string,
  decode: (value: string) => string | undefined,
) => Input | undefined;

const AMPERSAND = 0x26;

/** Whether a character is no escape, separator or start of JSON, as letters and digits are. */
const isPlainCode = (code: number): boolean => code >= 0x30 && code <= 0x7a && code !== 0x5b;

const takesPlainText = ({ type, isConverted }: Position): boolean =>
  !isConverted && !isCompound(type) && type.kind !== 'file';

function flatFieldsOf(config: FormConfig): FlatField[] {
  const root = formRootOf(config);
  const owner = declaredClassOf(root.type);
  const fields = owner ? formFieldsOf(root, owner) : [];
  return fields.flatMap(({ name, position: own }) => {
    const isList = own.type.kind === 'list' && !own.isConverted && separatorAt(own) === undefined;
    const position = isList ? own.element() : own;
    // A key such as `_news` may be a marker, and `page` may be the start of another field's name.
    const isPlainName =
      /^[a-z\d][\w-]*$/i.test(name) &&
      !(name in Object.prototype) &&
      fields.every((other) => other.name === name || other.steps[0] !== name);
    return isPlainName && takesPlainText(position) ? { name, isList, position } : [];
  });
}

/**
 * Plans the reading of a query or a form that needs no tree, as most do: each key is the name of a
 * field, and each value can mean only one thing.
 */
export function flatReader(
  config: FormConfig,
  source: 'form' | 'query',
  maxKeys: number,
): FlatReader {
  const fields = flatFieldsOf(config);
  const byName = new Map(fields.map((field) => [field.name, field]));
  return (text, decode) => {
    const value: Record<string, string | string[]> = {};
    for (let start = 0, end, count = 0; start < text.length; start = end + 1) {
      const equals = text.indexOf('=', start);
      const field = byName.get(text.slice(start, equals));
      if (equals === -1 || !field || ++count > maxKeys) return undefined;
      let isPlain = true;
      for (end = equals + 1; end < text.length; end++) {
        const code = text.charCodeAt(end);
        if (code === AMPERSAND) break;
        isPlain &&= isPlainCode(code);
      }
      const { name, isList, position } = field;
      let sent: string | undefined = text.slice(equals + 1, end);
      if (!isPlain) {
        sent = decode(sent);
        if (sent === undefined || isAmbiguousInteger(sent, position, source)) return undefined;
        // One text may hold a whole list.
        if (isList && (sent.includes(',') || looksLikeJson(sent))) return undefined;
        sent = withIsoDate(sent, position, source);
      }
      const known = value[name];
      // A repeated or an empty value may come from a hidden input.
      if (isList ? sent === '' : known !== undefined) return undefined;
      if (typeof known === 'object') known.push(sent);
      else value[name] = isList ? [sent] : sent;
    }
    return { value, isText: true, isMalformedJson };
  };
}
