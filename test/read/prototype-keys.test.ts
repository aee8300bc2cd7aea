import { compile, Json, mapOf } from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { dto } from '../support/dto';

describe('prototype keys', () => {
  const hostile =
    '{"__proto__":{"admin":true},"constructor":{"prototype":{"admin":true}},"prototype":{"admin":true}}';

  it('neither changes a prototype nor supplies a field', () => {
    const type = dto({ admin: Boolean });
    const target = compile(type).bindSync(JSON.parse(hostile)).orThrow();
    expect([Object.getPrototypeOf(target), target.constructor, target.admin]).toEqual([
      type.prototype,
      type,
      undefined,
    ]);
  });

  it('are own keys of a map', () => {
    const map = compile(mapOf(Json)).bindSync(JSON.parse(hostile)).orThrow();
    expect(JSON.stringify(map)).toBe(hostile);
    expect([Object.getPrototypeOf(map), 'admin' in map]).toEqual([Object.prototype, false]);
  });

  it('can be wire names, which inherited values never fill', () => {
    const binder = compile(
      dto({
        a: { type: String, name: 'constructor' },
        b: { type: String, name: '__proto__' },
        c: String,
      }),
    );
    expect(binder.bindSync(Object.create({ c: 'inherited' })).orThrow()).toEqual({});
    expect(binder.bindSync(JSON.parse('{"constructor":"x","__proto__":"y"}')).orThrow()).toEqual({
      a: 'x',
      b: 'y',
    });
  });

  it('takes nothing from a polluted Object.prototype', () => {
    const binder = compile(dto({ pollutedFlag: Boolean }));
    Object.defineProperty(Object.prototype, 'pollutedFlag', {
      value: true,
      configurable: true,
      writable: true,
    });
    const target = binder.bindSync({}).getTarget();
    Reflect.deleteProperty(Object.prototype, 'pollutedFlag');
    expect(target).toEqual({});
  });
});
