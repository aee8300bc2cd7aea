import type { Scalar } from './model';
import { STRING } from './scalars';

/** How often in a hundred the generator takes each feature. A property raises those it is about. */
export const USUAL_ODDS = {
  // Of a trial.
  lists: 20,
  groups: 25,
  converter: 20,
  validator: 15,
  // Of a class.
  recursion: 10,
  file: 10,
  repeatedType: 5,
  classRule: 6,
  // Of a field.
  /** That a field of an innermost class is a list or a map. */
  container: 20,
  normalizer: 12,
  conversion: 15,
  strictRule: 15,
  readOnly: 0,
  writeOnly: 0,
  /** That a field has no `name`, and gets its wire name from the option `naming`. */
  naming: 0,
  /** That a scalar is one of `commonScalars`, and not just any. */
  commonScalar: 30,
  commonScalars: [STRING] as readonly Scalar[],
};

export type Odds = Readonly<typeof USUAL_ODDS>;
