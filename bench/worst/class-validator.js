import { requireBesideLibrary } from '../harness/library-folder.js';
import { library } from '../harness/library.js';
import { dto, EMPTY_OBJECTS, fields, nested, repeated, withKeys } from './building.js';

const { Type } = requireBesideLibrary('class-transformer');
const { IsOptional, IsString, Length, ValidateNested } = requireBesideLibrary('class-validator');
const { classValidator } = requireBesideLibrary('express-databinder/class-validator');
const { Field, Json } = library;

const body = (type) => library.body(type, { adapter: classValidator() });
const optional = (count) => dto(() => fields(count, () => [IsOptional(), IsString()]));
const listOf = (type) => dto(() => ({ c: [ValidateNested({ each: true }), Type(() => type)] }));
const emptyObjects = (size) => `{"c":[${repeated(size)}]}`;

/** Shapes for the adapter: beyond its budget, and the largest of each kind that it takes. */
export const CLASS_VALIDATOR = [
  {
    label: 'class-validator: 100,000 unknown keys',
    route: () => body(optional(1)),
    size: 100_000,
    body: withKeys,
    expected: '400 bodyTooLarge',
  },
  {
    label: 'class-validator: 14,000 unknown keys',
    route: () => body(optional(1)),
    size: 14_000,
    body: withKeys,
    expected: '201',
  },
  {
    label: 'class-validator: 1 MiB of `{}`',
    route: () => body([optional(1)]),
    size: EMPTY_OBJECTS,
    body: (size) => `[${repeated(size)}]`,
    expected: '400 bodyTooLarge',
  },
  {
    label: 'class-validator: 8,000 DTOs of 30 optional fields',
    route: () => body(listOf(optional(30))),
    size: 8000,
    body: emptyObjects,
    expected: '201',
  },
  {
    label: 'class-validator: 5,700 DTOs that each break 40 rules',
    route: () => body(listOf(dto(() => fields(20, () => [Length(1, 5), IsString()])))),
    size: 5700,
    body: emptyObjects,
    expected: '400 isString',
  },
  {
    label: 'class-validator: a moved `Json` field 60 levels down',
    route: () => body(dto((Link) => ({ a: [IsOptional()], b: [Field(Link)], c: [Field(Json)] }))),
    size: EMPTY_OBJECTS,
    body: (size) => nested(60, '{"b":', emptyObjects(size), '}'),
    expected: '201',
  },
];
