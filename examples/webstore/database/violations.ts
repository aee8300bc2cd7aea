import type { ErrorRequestHandler, Request } from 'express';
import { BindException, type Errors, getBindingResult } from 'express-databinder';

/** Whether the database refused a statement because of this constraint or unique index. */
export function violates(error: unknown, constraint: string): boolean {
  return error instanceof Error && 'constraint' in error && error.constraint === constraint;
}

/** Answers the loser of a race as if a validator had caught it. Mount it after the routes. */
export function onViolation(
  constraint: string,
  reject: (errors: Errors, request: Request) => void,
): ErrorRequestHandler {
  return (error, req, _res, next) => {
    if (!violates(error, constraint)) return next(error);
    const result = getBindingResult(req);
    reject(result, req);
    next(new BindException(result));
  };
}
