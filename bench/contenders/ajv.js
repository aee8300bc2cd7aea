// What the order and the sign-up share.

export const text = (minLength, maxLength) => ({ type: 'string', minLength, maxLength });
export const number = (type, minimum, maximum) => ({ type, minimum, maximum });
export const object = (properties) => ({
  type: 'object',
  properties,
  required: Object.keys(properties),
});

export function describe({ instancePath, params: { missingProperty }, message }) {
  return { path: missingProperty ? `${instancePath}/${missingProperty}` : instancePath, message };
}
