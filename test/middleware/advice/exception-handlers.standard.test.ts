import { ExceptionHandler, ResponseStatusException } from 'express-databinder';
import { expect, it } from 'vitest';
import { problemsOf, serve } from '../../support/http';

class Base {
  readonly #status = 422;

  @ExceptionHandler(RangeError)
  range(error: RangeError) {
    return new ResponseStatusException(this.#status, error.message);
  }
}

class Handlers extends Base {
  @ExceptionHandler(URIError)
  @ExceptionHandler(SyntaxError)
  unreadable() {
    return new ResponseStatusException(400, 'unreadable');
  }
}

it.each([
  [new RangeError('tooFar'), 422, 'tooFar'],
  [new URIError(), 400, 'unreadable'],
  [new SyntaxError(), 400, 'unreadable'],
])('handles %s with standard decorators', async (error, status, code) => {
  const client = serve((app) => app.use((_req, _res, next) => next(error)), {
    handlers: [new Handlers()],
  });
  expect(problemsOf(await client.get('/').expect(status))).toEqual([code]);
});
