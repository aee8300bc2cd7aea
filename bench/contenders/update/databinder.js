import { library } from '../../harness/library.js';
import { Order } from '../../order/dto.js';
import { findOrder, patching } from '../../update/requests.js';

/** `body` with `onto`. */
export const create = () => patching(library.body(Order, { onto: findOrder }));
