// What the order and the sign-up share.
import 'reflect-metadata';
import { plainToInstance } from 'class-transformer';
import * as cv from 'class-validator';

// Length and Matches refuse what is not text, and Min what is not a number: no type rule is needed.
export const range = (min, max) => [cv.Min(min), cv.Max(max)];

function collect(errors, prefix, problems) {
  for (const { property, constraints = {}, children = [] } of errors) {
    const path = prefix + property;
    for (const message of Object.values(constraints)) problems.push({ path, message });
    collect(children, `${path}.`, problems);
  }
  return problems;
}

/** class-transformer builds the instances, and `validateSync` checks them. */
export const contenderFor = (type) => ({
  validate(input) {
    const instance = plainToInstance(type, input);
    const errors = cv.validateSync(instance);
    return errors.length > 0 ? collect(errors, '', []) : instance;
  },
});
