import { Validator as OpenApiValidator } from '@seriousme/openapi-schema-validator';
import express, { type Request } from 'express';
import {
  controllerAdvice,
  createBinding,
  dtoOf,
  Email,
  Field,
  Integer,
  mapOf,
  NotBlank,
  nullable,
  partialOf,
  pickOf,
  type Problem,
  Range,
  ResponseStatusException,
  Size,
  toOpenApi,
} from 'express-databinder';
import request from 'supertest';
import { expect, it } from 'vitest';
import { checkerFor, describedIn, INFO } from './support';

class User {
  @NotBlank() @Email() email!: string;
  @NotBlank() userName!: string;
  @Field(String, { writeOnly: true }) @Size({ min: 8 }) password!: string;
  @Field(nullable(String)) bio: string | null = null;
  @Field(String, { readOnly: true }) accessToken!: string;
}
class Profile extends pickOf(User, ['userName', 'bio']) {}

class Article {
  @Field(String, { readOnly: true }) slug!: string;
  @NotBlank() title!: string;
  @NotBlank() body!: string;
  @Field([String]) tagList: string[] = [];
  @Field(Date, { readOnly: true }) createdAt!: Date;
  @Field(Integer, { readOnly: true }) favoritesCount = 0;
  @Field(Profile, { readOnly: true }) author!: Profile;
}

class Search {
  @Field(String, { required: false }) withTag?: string;
  @Field(Integer) @Range({ min: 1, max: 100 }) pageSize = 20;
}

const OneUser = dtoOf('OneUser', { user: User });
const OneArticle = dtoOf('OneArticle', { article: Article });
const Articles = dtoOf('Articles', { articles: [Article], articlesCount: Integer });
const Login = dtoOf('Login', { user: pickOf(User, ['email', 'password']) });
const UserChanges = dtoOf('UserChanges', { user: partialOf(User) });
const ApiError = dtoOf('ApiError', { errors: mapOf([String]) });

function format({ errors }: Problem) {
  const byField: Record<string, string[]> = {};
  for (const { field = 'body', message } of errors)
    (byField[field.replace(/^\w+\./, '')] ??= []).push(message);
  return { errors: byField };
}

function createApp() {
  const users: (User & { id: number })[] = [];
  const articles: (Article & { authorId: number })[] = [];
  const { body, params, query, responds } = createBinding({
    naming: 'snake_case',
    requiredByDefault: true,
    validateResponses: true,
    limits: { bodyBytes: 1000 },
  });
  const refuse = (status: number): never => {
    throw new ResponseStatusException(status);
  };
  const userOf = (req: Pick<Request, 'get'>) =>
    users.find(({ accessToken }) => req.get('authorization') === `Token ${accessToken}`) ??
    refuse(401);
  const articleOf = (slug: string) => articles.find((one) => one.slug === slug) ?? refuse(404);
  const app = express();

  app.post('/users', body(OneUser), responds({ 201: OneUser }), (req, res) => {
    const user = { ...req.body.user, id: users.length + 1, accessToken: `t${users.length + 1}` };
    users.push(user);
    res.status(201).json({ user });
  });
  app.post('/login', body(Login), responds({ 200: OneUser, 401: 'No such login' }), (req, res) => {
    const { email, password } = req.body.user;
    res.json({
      user: users.find((one) => one.email === email && one.password === password) ?? refuse(401),
    });
  });

  app.get('/articles', query(Search), responds({ 200: Articles }), (req, res) => {
    const { withTag, pageSize } = req.query;
    const found = articles.filter(({ tagList }) => !withTag || tagList.includes(withTag));
    res.json({ articles: found.slice(0, pageSize), articlesCount: found.length });
  });

  app.use(responds({ 401: 'Not signed in' }));
  app.put('/user', body(UserChanges), responds({ 200: OneUser }), (req, res) => {
    const sent = Object.entries(req.body.user).filter(([, value]) => value !== undefined);
    res.json({ user: Object.assign(userOf(req), Object.fromEntries(sent)) });
  });
  app.post('/articles', body(OneArticle), responds({ 201: OneArticle }), (req, res) => {
    const author = userOf(req);
    const slug = req.body.article.title.toLowerCase();
    const article = {
      ...req.body.article,
      slug,
      createdAt: new Date(0),
      author,
      authorId: author.id,
    };
    articles.push(article);
    res.status(201).json({ article });
  });
  app.delete(
    '/articles/:slug',
    params({ slug: String }),
    responds({ 204: 'Deleted', 404: 'No such article' }),
    (req, res) => {
      userOf(req);
      articles.splice(articles.indexOf(articleOf(req.params.slug)), 1);
      res.status(204).end();
    },
  );

  const advice = controllerAdvice({ status: 422, format, errorType: ApiError });
  return { app: app.use(advice), document: toOpenApi(app, { info: INFO, advice }) };
}

it('an API in the style of RealWorld gives the responses of its document, and no others', async () => {
  const { app, document } = createApp();
  expect(await new OpenApiValidator().validate({ ...document })).toEqual({ valid: true });
  const client = request(app);
  const seen = new Set<string>();
  let token = '';

  async function call(route: string, status: number, sent?: object | string, type = 'json') {
    const [method, url] = route.split(' ') as ['get', string];
    const path = url.split('?')[0]!.replace(/^\/articles\/.+/, '/articles/{slug}');
    const response = await client[method](url)
      .set({ authorization: `Token ${token}` })
      .type(type)
      .send(sent);
    expect(response.status, response.text).toBe(status);
    const { content } =
      describedIn(document, method, path, status) ?? expect.fail(`${route} lacks ${status}`);
    expect(Object.keys(content ?? {})).toEqual(response.text ? [response.type] : []);
    if (content)
      expect(checkerFor(content[response.type]!.schema, document)(response.body)).toEqual([]);
    seen.add(`${method} ${path} ${status}`);
    return response.body;
  }

  const login = { email: 'ada@example.com', password: 'correct horse' };
  const user = { email: login.email, user_name: 'ada', bio: null, access_token: 't1' };
  const article = { title: 'Notes', body: 'On the engine', tag_list: ['maths'] };
  expect(await call('post /users', 422, { user: { email: ' ', password: 'short' } })).toEqual({
    errors: {
      email: ['must be filled in', expect.stringContaining('email address')],
      user_name: ['must be filled in'],
      password: [expect.stringContaining('8')],
    },
  });
  expect(
    await call('post /users', 201, { user: { ...user, ...login, access_token: 'mine' } }),
  ).toEqual({ user });
  await call('post /login', 401, { user: { ...login, password: 'wrong horse' } });
  await call('put /user', 401, { user: {} });
  await call('post /articles', 401, { article });
  expect(await call('delete /articles/notes', 401)).toEqual({
    errors: { body: ['The request needs valid credentials.'] },
  });

  token = (await call('post /login', 200, { user: login })).user.access_token;
  expect(await call('put /user', 200, { user: { bio: 'Poet' } })).toEqual({
    user: { ...user, bio: 'Poet' },
  });
  const shown = {
    ...article,
    slug: 'notes',
    created_at: '1970-01-01T00:00:00.000Z',
    favorites_count: 0,
    author: { user_name: 'ada', bio: 'Poet' },
  };
  expect(
    await call('post /articles', 201, { article: { ...article, favorites_count: 9 } }),
  ).toEqual({ article: shown });
  expect(await call('get /articles?with_tag=maths', 200)).toEqual({
    articles: [shown],
    articles_count: 1,
  });
  expect(await call('get /articles?with_tag=art', 200)).toEqual({
    articles: [],
    articles_count: 0,
  });
  expect(await call('get /articles?page_size=0', 422)).toEqual({
    errors: { page_size: [expect.any(String)] },
  });
  await call('delete /articles/notes', 204);
  await call('delete /articles/notes', 404);
  for (const route of ['post /users', 'post /login', 'put /user', 'post /articles']) {
    await call(route, 400, '{');
    await call(route, 413, { text: 'x'.repeat(1000) });
    await call(route, 415, 'text', 'text');
    await call(route, 422, {});
  }

  const listed = Object.entries(document.paths).flatMap(([path, item]) =>
    Object.entries(item).flatMap(([method, { responses }]) =>
      Object.keys(responses).map((status) => `${method} ${path} ${status}`),
    ),
  );
  // Every slug is a string, so none is refused.
  expect(listed.filter((one) => !seen.has(one))).toEqual(['delete /articles/{slug} 422']);
});
