// What the order and the sign-up share.
import * as z from 'zod';

export const text = (min, max) => z.string().min(min).max(max);

const describe = ({ path, message }) => ({ path, message });

/** The Standard Schema call, which spares the `ZodError` that reading `safeParse`'s issues costs. */
export function contenderFor(plain, { compiled }) {
  const schema = compiled ? z.compile(plain, { strict: true }) : plain;
  const standard = schema['~standard'];
  return {
    validate(input) {
      const result = standard.validate(input);
      return result.issues ? result.issues.map(describe) : result.value;
    },
  };
}
