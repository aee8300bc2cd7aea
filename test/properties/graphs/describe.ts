import { type FieldSpec, type Model, modelFor, isRecord, type Shape } from './model';
import type { Position } from './walk';

function traitsOf(field: FieldSpec) {
  return [
    field.access,
    ...(field.wireName === field.property ? [] : ['wire name']),
    ...(field.presence ? [field.presence] : []),
    ...(field.default ? [`${field.default} default`] : []),
  ];
}

/** The features that meet at a position, for counting. */
export function featuresAt({ path, shape, value }: Position) {
  const step = path.at(-1);
  return [
    ...(typeof step === 'object' && step.shape.kind === 'anyOf' ? ['anyOf'] : []),
    shape.kind === 'scalar' ? shape.scalar.name : shape.kind,
    ...(typeof step === 'object' ? traitsOf(step) : []),
    ...((isRecord(value) && modelFor(shape, value)?.origins) || []),
  ];
}

function describeModel({ origins, fields, pairs }: Model, indent: string) {
  const lines = [
    ...fields.map((field) => {
      const notes = [
        `"${field.wireName}"`,
        ...traitsOf(field),
        ...field.rules.map(({ name }) => name),
      ];
      return `${field.property} (${notes.join(', ')}): ${describeShape(field.shape, `${indent}  `)}`;
    }),
    ...pairs.map(({ kind, first, second }) => `${kind}(${first}, ${second})`),
  ];
  return [origins.join(' < '), ...lines].join(`\n${indent}  `);
}

/** A graph in words, for the report of a failure. */
export function describeShape(shape: Shape, indent = ''): string {
  if (shape.nullable) return `nullable ${describeShape({ ...shape, nullable: false }, indent)}`;
  switch (shape.kind) {
    case 'scalar':
      return shape.scalar.name;
    case 'object':
      return describeModel(shape.model, indent);
    case 'oneOf':
      return `oneOf${shape.members.map(({ tag, model }) => `\n${indent}  ${tag}: ${describeModel(model, `${indent}  `)}`).join('')}`;
    case 'anyOf':
      return `anyOf${shape.options.map((one) => `\n${indent}  ${describeShape(one, `${indent}  `)}`).join('')}`;
    default:
      return `${shape.kind} of ${describeShape(shape.element, indent)}`;
  }
}
