import type { Setup } from './binders';
import { type FieldSpec, type Model, modelFor, isRecord, isRecursive, type Shape } from './model';
import type { Position } from './walk';

function traitsOf(field: FieldSpec) {
  return [
    field.access,
    ...(field.wireName === field.property ? [] : ['wire name']),
    ...(field.usesNaming ? ['naming'] : []),
    ...(field.readOnly ? [`readOnly: ${field.readOnly}`] : []),
    ...(field.writeOnly ? [`writeOnly: ${field.writeOnly}`] : []),
    ...(field.presence ? [field.presence] : []),
    ...(field.default ? [`${field.default} default`] : []),
    ...(field.normalizer ? ['normalizer', field.normalizer.name] : []),
    ...(field.conversion ? [`conversion to ${field.conversion}`] : []),
    ...(isRecursive(field.shape) ? ['recursion'] : []),
    ...(field.rules.some(({ isStrict }) => isStrict) ? ['Strict rule'] : []),
    ...(field.rules.some(({ isAsync }) => isAsync) ? ['async rule'] : []),
  ];
}

/** The features that meet at a position, for counting. */
export function featuresAt({ path, shape, value }: Position) {
  const step = path.at(-1);
  const model = isRecord(value) ? modelFor(shape, value) : undefined;
  return [
    ...(typeof step === 'object' && step.shape.kind === 'anyOf' ? ['anyOf'] : []),
    shape.kind === 'scalar' ? shape.scalar.name : shape.kind,
    ...(typeof step === 'object' ? traitsOf(step) : []),
    ...(model ? [...model.origins, ...model.classRules] : []),
  ];
}

/** The features of a binder, for counting. */
export const featuresOf = ({ groups, converted, hasValidator }: Setup) => [
  `${groups} asked for`,
  ...converted.flatMap(({ kind }) => ['converter', `${kind} converter`]),
  ...(hasValidator ? ['validator'] : []),
];

function describeModel({ origins, fields, pairs, classRules }: Model, indent: string) {
  const lines = [
    ...fields.map((field) => {
      const notes = [
        `"${field.wireName}"`,
        ...traitsOf(field),
        ...field.rules.map(({ name, isStrict }) => (isStrict ? `Strict ${name}` : name)),
      ];
      return `${field.property} (${notes.join(', ')}): ${describeShape(field.shape, `${indent}  `)}`;
    }),
    ...pairs.map(({ kind, first, second }) => `${kind}(${first}, ${second})`),
    ...classRules,
  ];
  return [origins.join(' < '), ...lines].join(`\n${indent}  `);
}

/** A graph in words, for the report of a failure. */
export function describeShape(shape: Shape, indent = ''): string {
  if (shape.nullable) return `nullable ${describeShape({ ...shape, nullable: false }, indent)}`;
  switch (shape.kind) {
    case 'scalar':
      return shape.scalar.name;
    case 'recursion':
      return `an enclosing ${shape.target().kind}`;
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
