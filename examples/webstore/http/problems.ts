import { STATUS_CODES } from 'node:http';
import type { ErrorRequestHandler, Response } from 'express';

function sendProblem(res: Response, status: number): void {
  const problem = { type: 'about:blank', title: STATUS_CODES[status], status };
  res.status(status).type('application/problem+json').json(problem);
}

/** Answers 404. */
export function notFound(res: Response): void {
  sendProblem(res, 404);
}

/** Answers what `controllerAdvice` passes on, such as an undecodable URL, with no stack trace. */
export const answerOtherErrors: ErrorRequestHandler = (error, _req, res, next) => {
  if (res.headersSent) return next(error);
  const isClientError = error.status >= 400 && error.status < 500;
  if (!isClientError) console.error(error);
  sendProblem(res, isClientError ? error.status : 500);
};
