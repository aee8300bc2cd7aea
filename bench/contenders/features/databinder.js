import { VARIANTS } from '../../features/variants.js';
import { contenderFor } from '../databinder.js';

/** `compile`, on one variant of the order. */
export function create({ variant }) {
  const { declare, options } = VARIANTS[variant];
  return contenderFor(declare(), options).validate;
}
