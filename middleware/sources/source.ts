import type { RequestPart } from '../../src/paths/root';
import type { Plan } from '../../src/plan/plan';
import type { Input } from '../../src/run/input';
import type { BodyOptions } from '../body-options';
import type { Incoming } from '../request-state';
import type { Done } from './body/raw-body';

/** Gets the input of one part of a request. */
export type ReadInput = (incoming: Incoming, done: Done<Input>) => void;

/** A place in a request that input comes from. */
export interface Source {
  readonly name: 'body' | 'form' | 'query' | 'params' | 'headers' | 'cookies';
  readonly part: RequestPart;
  /** Whether every value arrives as text. */
  readonly isText: boolean;
  /** Called once for each route. */
  reader(plan: Plan, body: BodyOptions): ReadInput;
}
