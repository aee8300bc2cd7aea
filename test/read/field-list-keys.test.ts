import {
  compile,
  createBinding,
  type DataBinder,
  dtoOf,
  mapOf,
  optional,
} from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { echo, problemsOf, serve } from '../support/http';
import { errorsOf } from '../support/results';

const Address = dtoOf('Address', { city: optional(String), zip: optional(String) });
const oslo = { city: 'Oslo', zip: '0150' };

function post(initBinder: (binder: DataBinder) => void, input: object) {
  const { body } = createBinding({ initBinder });
  return serve((app) => app.post('/', body(mapOf(Address)), echo))
    .post('/')
    .send(input);
}

describe("an app's list for a map of objects at the root", () => {
  it.each([
    [['home'], { home: oslo }],
    [['home.city', '[work]'], { home: { city: 'Oslo' }, work: oslo }],
    [['home', '*.zip'], { home: oslo, work: { zip: '0150' } }],
  ])('takes %j for keys, since it names no field', async (paths, expected) => {
    const response = await post((binder) => binder.setAllowedFields(paths), {
      home: oslo,
      work: oslo,
    });
    expect(response.body).toEqual(expected);
  });

  it('opens no key if it names a field', async () => {
    const response = await post((binder) => binder.setAllowedFields('city', 'title'), {
      title: oslo,
    });
    expect(response.body).toEqual({ title: { city: 'Oslo' } });
  });

  it('requires a key', async () => {
    const response = await post((binder) => binder.setRequiredFields('home'), { work: oslo });
    expect(problemsOf(response)).toEqual(['[home] required']);
  });

  it('converts the value of a key', async () => {
    const response = await post(
      (binder) => binder.registerConverter('home', (city) => ({ city })),
      { home: 'Oslo' },
    );
    expect(response.body).toEqual({ home: { city: 'Oslo' } });
  });
});

describe('a required path through a list', () => {
  const Parcel = dtoOf('Parcel', { route: optional({ stops: optional([Address]) }) });

  it.each([
    ['route.stops.city', {}, ['route required']],
    ['route.stops.city', { route: {} }, []],
    ['route.stops[*].city', {}, []],
  ])('%s gives for %j the errors %j', (path, input, expected) => {
    const parcels = compile(Parcel, { initBinder: (binder) => binder.setRequiredFields(path) });
    expect(errorsOf(parcels.bindSync(input))).toEqual(expected);
  });
});
