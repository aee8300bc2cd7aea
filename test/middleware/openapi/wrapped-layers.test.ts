import express, { type RequestHandler } from 'express';
import { body, headers, Integer, operation, params, toOpenApi } from 'express-databinder';
import { expect, it } from 'vitest';
import { echo } from '../../support/http';

interface Layer {
  handle: RequestHandler & { stack?: Layer[] };
  route?: { stack: Layer[] };
}
type Wrap = (handle: RequestHandler) => RequestHandler;

const calling: Wrap = (handle) => (req, res, next) => handle(req, res, next);
const copying: Wrap = (handle) => Object.assign(calling(handle), handle);
const forwarding: Wrap = (handle) => {
  const wrapper = calling(handle);
  for (const key in handle)
    Object.defineProperty(wrapper, key, { get: () => Reflect.get(handle, key) });
  return wrapper;
};

function wrapAll(layers: Layer[], wrap: Wrap) {
  for (const layer of layers) {
    wrapAll(layer.route?.stack ?? layer.handle.stack ?? [], wrap);
    layer.handle = wrap(layer.handle);
  }
}

function documentWith(wrap: Wrap) {
  const [api, users, internal] = [express.Router(), express.Router(), express.Router()];
  users.use(operation({ tags: ['Users'] }), headers({ 'X-Tenant': String }));
  users.put('/:id', params({ id: Integer }), body({ name: String }), echo);
  internal.use(operation({ hidden: true }));
  internal.post('/', body({ name: String }), echo);
  const admin = express().post('/', body({ name: String }), echo);
  api.use('/users', users).use('/internal', internal).use('/admin', admin);
  const app = express().use('/api', api);
  app.all('/ping', operation({ operationId: 'ping' }), echo);
  const router = Reflect.get(app, 'lazyrouter' in app ? '_router' : 'router');
  wrapAll(router.stack, wrap);
  const mounts = { '/api/users': users, '/api/internal': internal, '/api/admin': admin };
  return toOpenApi(app, { info: { title: 'Store', version: '1' }, mounts });
}

it.each<[string, Wrap]>([
  ['copies its properties', copying],
  ['forwards its properties', forwarding],
  ['inherits from it', (handle) => Object.setPrototypeOf(calling(handle), handle)],
  ['is a proxy', (handle) => new Proxy(handle, {})],
  ['wraps another wrapper', (handle) => forwarding(copying(handle))],
])("writes the same document if each layer's function has a wrapper that %s", (_, wrap) => {
  const plain = documentWith((handle) => handle);
  expect(Object.keys(plain.paths)).toEqual(['/api/users/{id}', '/api/admin', '/ping']);
  expect(documentWith(wrap)).toEqual(plain);
});
