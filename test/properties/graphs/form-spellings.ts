import type { Choices } from './choices';
import { isRecord, modelFor, optionFor, type Shape } from './model';
import { DOCUMENT, Upload } from './scalars';

/** One key of a form, with its value. `isJson` says that a multipart form may send it as a file. */
export type Entry = readonly [key: string, value: string | Upload, isJson?: boolean];

const holdsObjects = (shape: Shape): boolean =>
  shape.kind === 'list' ? holdsObjects(shape.element) : shape.kind !== 'scalar';

const holdsUpload = (value: unknown): boolean =>
  value instanceof Upload ||
  (typeof value === 'object' && Object.values(value ?? {}).some(holdsUpload));

function shapeAt(shape: Shape | undefined, holder: object, name: string) {
  if (!shape || !isRecord(holder)) return undefined;
  if (shape.kind === 'map') return shape.element;
  return modelFor(shape, holder)?.fields.find(({ wireName }) => wireName === name)?.shape;
}

/** Writes JSON as a form, each part in a random one of the spellings that clients use. */
export class FormWriter {
  readonly entries: Entry[] = [];
  readonly spellings = new Set<string>();
  /** False if the form may mean something else than the JSON. */
  isExact = true;

  constructor(private readonly choices: Choices) {}

  write(
    value: unknown,
    declared: Shape | undefined,
    key = '',
    hasMarkers = declared?.kind !== 'map',
  ) {
    if (value instanceof Upload) {
      this.isExact = false;
      return this.#add('upload', [key, value]);
    }
    const shape = declared && optionFor(declared, value);
    this.isExact &&= shape?.kind !== 'scalar' || shape.scalar !== DOCUMENT;
    // A form cannot tell a value from a list of one, or the key 7 from an index.
    if (declared?.kind === 'anyOf')
      this.isExact &&= shape?.kind === 'scalar' || shape?.kind === 'object';
    const { choices } = this;
    const isEmpty = typeof value === 'object' && Object.keys(value ?? {}).length === 0;
    if (
      key !== '' &&
      shape &&
      holdsObjects(shape) &&
      value !== null &&
      !holdsUpload(value) &&
      choices.chance(isEmpty ? 60 : 15)
    ) {
      const isMarked =
        /^\w+$/.test(key) && shape.kind !== 'list' && hasMarkers && choices.chance(30);
      return this.#add(isMarked ? 'axios JSON' : 'JSON text', [
        isMarked ? `${key}{}` : key,
        JSON.stringify(value),
        !isMarked,
      ]);
    }
    if (
      key !== '' &&
      shape &&
      (isEmpty || value === false) &&
      hasMarkers &&
      !key.endsWith('[]') &&
      choices.chance(70)
    ) {
      this.isExact &&= shape?.kind !== 'object' && value !== null;
      return this.#add('marker', [`_${key}`, 'on']);
    }
    if (typeof value !== 'object' || value === null) {
      this.isExact &&= value !== null;
      this.entries.push([key, String(value ?? '')]);
    } else if (Array.isArray(value)) {
      const isFlat =
        !isEmpty && value.every((one) => typeof one === 'string' || typeof one === 'number');
      const style = choices.pick(
        isFlat ? ['indices', 'repeated key', 'empty brackets'] : ['indices'],
      );
      this.spellings.add(style);
      value.forEach((one, index) => {
        const step = { indices: `[${index}]`, 'repeated key': '', 'empty brackets': '[]' }[style];
        this.write(one, shape?.kind === 'list' ? shape.element : undefined, key + step, hasMarkers);
      });
    } else {
      for (const [name, inner] of Object.entries(value)) {
        const innerKey = key === '' ? name : key + this.#step(name, shape?.kind === 'map');
        this.isExact &&= key !== '' || shape?.kind !== 'map' || !name.includes('.');
        this.write(inner, shapeAt(shape, value, name), innerKey, hasMarkers);
      }
    }
    this.isExact &&= !isEmpty || key === '';
  }

  /** Adds an entry that contradicts or continues one of those written. */
  damage() {
    if (this.entries.length === 0) return;
    const [key, value] = this.choices.pick(this.entries);
    const cut = key.replace(/(\.[^.[\]]+|\[[^[\]]*\])$/, '');
    const keys = [
      key,
      cut,
      `_${key}`,
      `_${cut}`,
      `${key}[]`,
      `${key}[5]`,
      `${key}.x`,
      `${key}{}`,
      `${cut}[__proto__][polluted]`,
      `${key}[`,
    ];
    this.isExact = false;
    this.#add('damage', [
      this.choices.pick(keys),
      this.choices.pick([value, '', 'on', '{}', '[null]', 'null']),
    ]);
  }

  #step(name: string, isKey: boolean) {
    const style = this.choices.pick(['brackets', 'dots', 'quotes']);
    if (style === 'quotes') this.spellings.add(style);
    if (style === 'quotes') return this.choices.pick([`['${name}']`, `["${name}"]`]);
    const isDotted = style === 'dots' && !(isKey && name.includes('.'));
    this.spellings.add(isDotted ? 'dots' : 'brackets');
    return isDotted ? `.${name}` : `[${name}]`;
  }

  #add(spelling: string, entry: Entry) {
    this.spellings.add(spelling);
    this.entries.push(entry);
  }
}
