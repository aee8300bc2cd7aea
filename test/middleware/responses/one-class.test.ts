import { Decimal } from 'decimal.js';
import express from 'express';
import {
  BigDecimal,
  controllerAdvice,
  createBinding,
  defineType,
  Digits,
  Field,
  Integer,
  NotBlank,
  Size,
  toOpenApi,
} from 'express-databinder';
import request from 'supertest';
import { describe, expect, it } from 'vitest';
import { problemsOf } from '../../support/http';
import { INFO } from './support';

declare module 'express-serve-static-core' {
  interface Request {
    user?: { isAdmin: boolean };
  }
}

const Money = defineType({
  name: 'Money',
  from: BigDecimal,
  constraints: [Digits({ integer: 9, fraction: 2 })],
  parse: (text) => new Decimal(text),
  is: (value) => value instanceof Decimal,
  write: (amount) => amount.toFixed(2),
});

class User {
  @Field(Integer, { readOnly: true }) id!: number;
  @NotBlank() displayName!: string;
  @Field(String, { writeOnly: true }) @Size({ min: 12 }) password!: string;
  @Field(Money, { readOnly: ({ request }) => !request?.user?.isAdmin }) credit = new Decimal(0);
}

const api = createBinding({ naming: 'snake_case', requiredByDefault: true });

// A driver gives a numeric column as text.
const users = {
  insert: async (user: User) => ({ ...user, id: 7, credit: user.credit.toString() }),
};

const app = express();
app.use((req, _res, next) => {
  if (req.get('role')) req.user = { isAdmin: req.get('role') === 'admin' };
  next();
});
app.post('/users', api.body(User), api.responds({ 201: User }), async (req, res) => {
  res.status(201).json(await users.insert(req.body));
});
app.use(controllerAdvice({ includeRejectedValue: true }));

const ADA = { display_name: 'Ada', password: 'correct horse' };
const post = (user: object, role = '') => request(app).post('/users').set({ role }).send(user);

describe('one class for both directions', () => {
  it("answers without the password, and with the server's fields", async () => {
    const { status, text } = await post(ADA);
    expect([status, text]).toEqual([201, '{"id":7,"display_name":"Ada","credit":"0.00"}']);
  });

  it.each([
    ['', '0.00'],
    ['member', '0.00'],
    ['admin', '12.50'],
  ])('gives the role "%s" a credit of %s', async (role, credit) => {
    const { body } = await post({ ...ADA, id: 1, credit: '12.5' }, role);
    expect(body).toEqual({ id: 7, display_name: 'Ada', credit });
  });

  it('reports errors under wire names, and never shows the password', async () => {
    const response = await post({ password: 'secret', credit: '0.001' }, 'admin');
    expect(problemsOf(response).sort()).toEqual([
      'credit Digits',
      'display_name NotBlank',
      'password Size',
    ]);
    expect(response.text).not.toContain('secret');
  });

  it('has a schema for each direction', () => {
    const { schemas } = toOpenApi(app, { info: INFO }).components;
    const credit = { $ref: '#/components/schemas/Money' };
    expect(schemas.User).toMatchObject({ required: ['display_name', 'password'] });
    expect(schemas.User).not.toHaveProperty('properties.id');
    expect(schemas.UserResponse).toMatchObject({
      properties: { credit },
      required: ['id', 'display_name', 'credit'],
    });
    expect(schemas.UserResponse).not.toHaveProperty('properties.password');
  });
});
