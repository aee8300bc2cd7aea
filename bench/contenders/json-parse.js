/** No validator: the cost of reading the same body, for scale. */
export const create = () => ({ validate: (text) => JSON.parse(text) });
