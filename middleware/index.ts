import { bundleLanguages } from '../src/messages/bundled-texts';
import { ALL_LANGUAGES } from './all-languages';

bundleLanguages(ALL_LANGUAGES);

export * from '../src/index';
export {
  type AdviceOptions,
  type ControllerAdvice,
  controllerAdvice,
  type FormatContext,
} from './advice/controller-advice';
export { bind, type Binding, body, createBinding, form, headers, params, query } from './binding';
export type { Middleware, RouteOptions } from './middleware-types';
export { type OpenApiDocument, type OpenApiOptions, toOpenApi } from './openapi/document';
export { bound, getBindingResult } from './request-state';
