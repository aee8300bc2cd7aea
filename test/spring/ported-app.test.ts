import express from 'express';
import {
  BindException,
  body,
  type Class,
  type ConstraintContext,
  type ConstraintValidator,
  createBinding,
  type DataBinder,
  defineConstraint,
  type Errors,
  ExceptionHandler,
  Field,
  InitBinder,
  Integer,
  Min,
  NotBlank,
  ResponseStatusException,
  Size,
  type Unchecked,
  validateSync,
  Validator,
} from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { echo, postJson, problemsOf, serve } from '../support/http';

// The classes here keep the shape that they have in a Spring app, statement for statement.

describe('a validator that adapts Bean Validation to Spring validators', () => {
  class Product {
    @Field(String)
    @NotBlank({ message: 'Name it.' })
    @Size({ min: 2, message: '{product.name.short}' })
    name!: string;
    @Field(Integer) @Min(0) unitsInStock!: number;
  }

  class UnitsInStockValidator implements Validator<Product> {
    supports(type: Class) {
      return type === Product;
    }
    validate(product: Unchecked<Product>, errors: Errors) {
      if ((product.unitsInStock ?? 0) > 99) errors.rejectValue('unitsInStock', 'stock.tooHigh');
    }
  }

  class ProductValidator implements Validator<Product> {
    constructor(readonly springValidators: Validator<Product>[]) {}
    supports(type: Class) {
      return type === Product;
    }
    validate(target: Unchecked<Product>, errors: Errors) {
      for (const violation of validateSync(target).getFieldErrors()) {
        errors.rejectValue(violation.getField(), '', violation.getDefaultMessage());
      }
      for (const validator of this.springValidators) void validator.validate(target, errors);
    }
  }

  class ProductController {
    @InitBinder()
    initialiseBinder(binder: DataBinder) {
      binder.replaceValidators(new ProductValidator([new UnitsInStockValidator()]));
    }
  }

  it('reports the errors of both, with their own messages', async () => {
    const products = createBinding().controller(new ProductController());
    const en = {
      name: 'The label of the field',
      invalid: 'A message for another purpose',
      'product.name.short': 'Too short.',
      'stock.tooHigh': 'Too many.',
    };
    const client = serve((app) => app.post('/', products.body(Product), echo), {
      messages: { en },
    });
    const { body } = await client.post('/').send({ name: ' ', unitsInStock: 100 }).expect(400);
    expect(body.errors).toMatchObject([
      { field: 'name', code: 'invalid', message: 'Name it.' },
      { field: 'name', code: 'invalid', message: 'Too short.' },
      { field: 'unitsInStock', code: 'stock.tooHigh', message: 'Too many.' },
    ]);
    await client.post('/').send({ name: 'Pen', unitsInStock: 1 }).expect(200);
  });

  it("keeps a constraint's code and attributes if it adds the errors themselves", async () => {
    const adapter = Validator.forType(Product, (target, errors) =>
      errors.addAllErrors(validateSync(target)),
    );
    const initBinder = (binder: DataBinder) => binder.replaceValidators(adapter);
    const messages = { en: { 'product.name.short': 'Use {min} letters.' } };
    const { body } = await postJson(Product, { name: 'x' }, { initBinder }, { messages });
    expect(body.errors).toMatchObject([{ field: 'name', code: 'Size', message: 'Use 2 letters.' }]);
  });
});

describe('a ConstraintValidator with initialize', () => {
  interface Pair {
    first: string;
    second: string;
  }

  class SameValidator implements ConstraintValidator<object, Pair> {
    private first = '';
    private second = '';

    initialize(annotation: Pair) {
      this.first = annotation.first;
      this.second = annotation.second;
    }
    isValid(bean: object, _: Pair, context: ConstraintContext) {
      if (Reflect.get(bean, this.first) === Reflect.get(bean, this.second)) return true;
      context.addViolation({ field: this.second });
      return false;
    }
  }
  const Same = defineConstraint({ name: 'Same', validatedBy: SameValidator });

  @Same({ first: 'password', second: 'password2' })
  @Same({ first: 'email', second: 'email2' })
  class Account {
    @Field(String) password?: string;
    @Field(String) password2?: string;
    @Field(String) email?: string;
    @Field(String) email2?: string;
  }

  it('keeps the attributes of each use apart', async () => {
    const problems = async (json: object) => problemsOf(await postJson(Account, json));
    expect(await problems({ password: 'a' })).toEqual(['password2 Same']);
    expect(await problems({ email: 'a' })).toEqual(['email2 Same']);
    expect(await problems({ email: 'a', email2: 'a' })).toEqual([]);
  });
});

describe('a @ControllerAdvice', () => {
  class User {
    @Field(String) @NotBlank() email!: string;
  }
  class UserNotFoundException extends Error {
    constructor(readonly id: string) {
      super();
    }
  }

  class GlobalExceptionHandler {
    @ExceptionHandler(UserNotFoundException)
    handleNotFound(exception: UserNotFoundException) {
      return new ResponseStatusException(404, 'user.notFound', [exception.id]);
    }

    @ExceptionHandler(Error)
    handleAll(exception: Error) {
      return new ResponseStatusException(500, 'Something went wrong', exception);
    }
  }

  const routes = (app: express.Express) => {
    app.get('/users/:id', (req) => {
      throw req.params.id === 'x'
        ? new TypeError('secret')
        : new UserNotFoundException(req.params.id);
    });
    app.post('/users', body(User), (req) => {
      const errors = new BindException(req.body, 'user');
      errors.rejectValue('email', 'duplicate', null, 'is taken');
      throw errors;
    });
  };
  const client = serve(routes, {
    handlers: [new GlobalExceptionHandler()],
    messages: { de: { 'user.notFound': 'Kein Benutzer {0}', 'duplicate.user.email': 'vergeben' } },
  });

  it("answers the app's exceptions and validation errors in one shape", async () => {
    const missing = await client.get('/users/7').set('Accept-Language', 'de').expect(404);
    expect(missing.body.detail).toBe('Kein Benutzer 7');
    expect((await client.get('/users/x').expect(500)).body.detail).toBe('Something went wrong');
    expect(problemsOf(await client.post('/users').send({}))).toEqual(['email NotBlank']);
    const taken = await client.post('/users').set('Accept-Language', 'de').send({ email: 'a' });
    expect(taken.body.errors).toMatchObject([{ field: 'email', message: 'vergeben' }]);
  });
});
