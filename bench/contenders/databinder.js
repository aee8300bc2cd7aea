import { library } from '../harness/library.js';
import { Order } from '../order/dto.js';

/** This library, with its default options but for those given. */
export function create(options, type = Order) {
  const orders = library.compile(type, options);
  const source = library.createMessageSource();
  const describe = (error) => ({ path: error.field, message: source.getMessage(error, 'en') });
  return {
    validate(input) {
      const result = orders.bindSync(input);
      return result.hasErrors() ? result.getAllErrors().map(describe) : result.getTarget();
    },
  };
}
