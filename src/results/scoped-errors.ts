import type { Run } from '../run/run';
import { ErrorsView } from './errors-view';
import type { ErrorsScope } from './rejection';

/** The `Errors` of one call to a validator. */
export class ScopedErrors extends ErrorsView {
  readonly #run: Run;
  readonly #scope: ErrorsScope;

  constructor(run: Run, scope: ErrorsScope) {
    super();
    this.#run = run;
    this.#scope = scope;
  }

  /** @internal */
  get run(): Run {
    return this.#run;
  }

  /** @internal */
  override get scope(): ErrorsScope {
    return this.#scope;
  }
}
