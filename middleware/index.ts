export * from '../src/index';
// These replace the core's, which know English only.
export { compile, createMessageSource, toStandardSchema } from './all-languages';
export type { AdviceOptions, FormatContext } from './advice/advice-options';
export { type ControllerAdvice, controllerAdvice } from './advice/controller-advice';
export { ExceptionHandler } from './advice/exception-handlers';
export {
  bind,
  type Binding,
  body,
  cookies,
  createBinding,
  form,
  headers,
  params,
  query,
  responds,
} from './create-binding';
export { loadMessages } from './message-files/load-messages';
export type { Middleware, RouteOptions } from './middleware-types';
export { type OpenApiDocument, type OpenApiOptions, toOpenApi } from './openapi/document';
export { operation, type OperationOptions } from './openapi/operation';
export { bound, getBindingResult } from './request-state';
export type { ResponseMiddleware } from './responses/responds';
