/** No validator: the cost of reading the same body, for scale. */
export const create = () => ({
  prepare: (input) => JSON.stringify(input),
  validate: (text) => JSON.parse(text),
});
