// What the order and the sign-up share.

export const isObject = (value) =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
export const isText = (value, min, max) =>
  typeof value === 'string' && value.length >= min && value.length <= max;
export const isInteger = (value, min, max) =>
  Number.isInteger(value) && value >= min && value <= max;
