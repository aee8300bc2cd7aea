import express from 'express';
import {
  createBinding,
  type FieldType,
  operation,
  type OpenApiOptions,
  toOpenApi,
} from 'express-databinder';
import { echo } from './http';

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- a schema may have any shape
type AnySchema = Record<string, any>;

type Options = Pick<OpenApiOptions, 'naming' | 'requiredByDefault' | 'adapter'>;

/** The OpenAPI document of these routes. */
export function documentOf(routes: (app: express.Express) => void, options?: Options): AnySchema {
  const app = express();
  routes(app);
  return toOpenApi(app, { info: { title: 'Test', version: '1' }, ...options });
}

/** The schemas of a route that takes a type and answers with it. */
export function schemasOf(type: FieldType, options: Options = {}) {
  const { body } = createBinding(options);
  const { paths, components } = documentOf(
    (app) => app.post('/', body(type), operation({ responses: { 200: type } }), echo),
    options,
  );
  const schemaIn = ({ content }: AnySchema): AnySchema => {
    const { schema } = content['application/json'];
    return schema.$ref ? components.schemas[schema.$ref.split('/').at(-1)] : schema;
  };
  const { requestBody, responses } = paths['/'].post;
  return { request: schemaIn(requestBody), response: schemaIn(responses[200]), components };
}
