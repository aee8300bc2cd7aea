// What the order and the sign-up share.
import vine from '@vinejs/vine';

export const text = (min, max) => vine.string().minLength(min).maxLength(max);
export const number = (min, max) => vine.number({ strict: true }).range([min, max]);

const describe = ({ field, message }) => ({ path: field, message });

function problemsOf(error) {
  if (!error.messages) throw error;
  return error.messages.map(describe);
}

/** VineJS has no synchronous call. */
export const contenderFor = (validator) => ({
  validate: (input) => validator.validate(input).catch(problemsOf),
});
