import { Order } from '../order/dto-of.js';
import { create as createFor } from './databinder.js';

/** This library, with classes from `dtoOf`. */
export const create = (options) => createFor(options, Order);
