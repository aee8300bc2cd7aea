import express, { type RequestHandler } from 'express';
import { createBinding, dtoOf, Field, operation, responds, toOpenApi } from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { appWith, bodyOf, describedIn, INFO, ROW, sending, User, WRITTEN } from './support';

const Refusal = dtoOf('Refusal', { reason: String });
class Profile {
  @Field(String) firstName!: string;
}

const documentOf = (...handlers: unknown[]) =>
  toOpenApi(express().get('/', ...(handlers as RequestHandler[]), sending(ROW)), { info: INFO });
const json = (name: string) => ({
  'application/json': { schema: { $ref: `#/components/schemas/${name}` } },
});

describe('the document', () => {
  it('is the same from responds as from operation', () => {
    const responses = { 200: [User], 204: 'Nothing', 404: 'No such user', '5XX': Refusal } as const;
    const document = documentOf(responds(responses));
    expect(document).toEqual(documentOf(operation({ responses })));
    expect(document.components.schemas.User).toMatchObject({
      properties: { id: { readOnly: true } },
      required: ['id', 'display_name'],
    });
    expect(document.components.schemas.User).not.toHaveProperty('properties.password');
  });

  it('is all that operation changes', async () => {
    expect(await bodyOf(operation({ responses: { 200: User } }), sending(ROW))).toEqual(ROW);
  });

  it.each([
    ['a description', 'The user', 'The user'],
    ['another type', Refusal, 'OK'],
  ])('has the type from responds, where operation gives %s', (_name, given, description) => {
    const both = [responds({ 200: User }), operation({ responses: { 200: given } })];
    for (const handlers of [both, both.toReversed()]) {
      const described = describedIn(documentOf(...handlers), 'get', '/', 200);
      expect(described).toEqual({ description, content: json('User') });
    }
  });

  it('has the nearest type for each status, and none from a use() that a route is not beneath', () => {
    const router = express.Router();
    router.use(responds({ 200: Refusal, 409: Refusal }));
    router.get('/', responds({ 200: User }), sending(ROW));
    const app = express().use('/users', router).get('/users/count', operation({}), sending(1));
    const { paths } = toOpenApi(app, { info: INFO, mounts: { '/users': router } });
    expect(paths['/users']?.get?.responses).toEqual({
      200: { description: 'OK', content: json('User') },
      409: { description: 'Conflict', content: json('Refusal') },
    });
    expect(Object.keys(paths['/users/count']?.get?.responses ?? {})).toEqual(['default']);
  });

  it("follows a binding's options, in its responds and in its operation", () => {
    const api = createBinding({ naming: 'snake_case', requiredByDefault: true });
    const responses = { 200: Profile };
    for (const declared of [api.responds(responses), api.operation({ responses })])
      expect(documentOf(declared).components.schemas.Profile?.required).toEqual(['first_name']);
  });

  it('has the names that responds writes, whatever toOpenApi is told', () => {
    const app = express().get('/', responds({ 200: Profile }), sending({}));
    const { components } = toOpenApi(app, { info: INFO, naming: 'snake_case' });
    expect(components.schemas.Profile?.properties).toEqual({ firstName: { type: 'string' } });
  });

  it.each(['all', 'get'] as const)(
    'is true to a later route, after app.%s with responds and no handler',
    async (method) => {
      const { app, client } = appWith((app) => {
        app[method]('/', responds({ 200: User }));
        app.get('/', sending(ROW));
      });
      const described = describedIn(toOpenApi(app, { info: INFO }), 'get', '/', 200);
      expect([described?.content, (await client.get('/')).body]).toEqual([json('User'), WRITTEN]);
    },
  );
});
