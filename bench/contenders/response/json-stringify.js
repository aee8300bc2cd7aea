/** No filter: what a plain `res.json` does, for scale. */
export const create = () => (page) => JSON.stringify(page);
