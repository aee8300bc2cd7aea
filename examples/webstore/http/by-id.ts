import type { Request } from 'express';
import {
  bound,
  Field,
  Integer,
  type Middleware,
  NotNull,
  ResponseStatusException,
  Schema,
} from 'express-databinder';

/** The parameters of a path that ends in `/:id`. */
export class ById {
  @Schema({ examples: [1] }) @Field(Integer) @NotNull() id!: number;
}

/** The id that `params(ById)` has bound, or `undefined` on a route without one. */
export function idOf(request: Request | undefined): number | undefined {
  return request && 'id' in request.params ? bound(request, ById).id : undefined;
}

/** Answers 404 for an unknown id before the body is read. Put it after `params(ById)`. */
export function mustExist(repository: { find(id: number): Promise<unknown> }): Middleware<object> {
  // Beside a RequestHandler, Express's types would lose what `responds` says about res.json.
  return async (req, _res, next) => {
    if (await repository.find(bound(req, ById).id)) next();
    else next(new ResponseStatusException(404));
  };
}
