// What the order and the sign-up share.
import { body, validationResult } from 'express-validator';

export const text = (path, min, max) => body(path).isString().isLength({ min, max });

const describe = ({ path, msg }) => ({ path, message: msg });

/** The chains, run directly, which spares a pass through Express's router for each. */
export const contenderFor = (chains) => ({
  async validate(input) {
    const request = { body: input };
    for (const chain of chains) await chain.run(request);
    const result = validationResult(request);
    return result.isEmpty() ? input : result.array().map(describe);
  },
});
