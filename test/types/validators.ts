import type { Request } from 'express';
import {
  cascading,
  type Class,
  compile,
  CompositeValidator,
  createBinding,
  DataBinder,
  defineConstraint,
  type Errors,
  Json,
  omitOf,
  partialOf,
  pickOf,
  type Unchecked,
  validateProperty,
  validateSync,
  type ValidationContext,
  ValidationUtils,
  Validator,
} from 'express-databinder';
import { expectTypeOf } from 'vitest';

class Line {
  quantity!: number;
}
class Order {
  name!: string;
  due!: Date;
  lines!: Line[];
  bySku!: Record<string, Line>;
  note!: string | null;
  extra!: Json;
}

Validator.forInstanceOf(Order, (order, _errors, context) => {
  expectTypeOf(order.name).toEqualTypeOf<string | undefined>();
  expectTypeOf(order.due).toEqualTypeOf<Date | undefined>();
  expectTypeOf(order.note).toEqualTypeOf<string | null | undefined>();
  expectTypeOf(order.lines).toEqualTypeOf<{ quantity?: number }[] | undefined>();
  expectTypeOf(order.bySku).toEqualTypeOf<Record<string, { quantity?: number }> | undefined>();
  expectTypeOf(order.extra).toExtend<Json | undefined>();
  expectTypeOf(context.request).toEqualTypeOf<Request | undefined>();
});
Validator.forField(Order, 'due', (due) => void expectTypeOf(due).toEqualTypeOf<Date | undefined>());

// @ts-expect-error the target must be Unchecked
Validator.forInstanceOf(Order, (_order: Order) => {});
// @ts-expect-error a verdict that is returned would be ignored
Validator.forInstanceOf(Order, ({ name }) => name === 'a');
// @ts-expect-error there is no such field
Validator.forField(Order, 'nmae', () => {});

class LineValidator implements Validator<Line> {
  supports(type: Class) {
    return type === Line;
  }
  async validate(_line: Unchecked<Line>, _errors: Errors, _context: ValidationContext) {}
}

export class Trusting implements Validator<Line> {
  supports() {
    return true;
  }
  // @ts-expect-error the target must be Unchecked
  validate(_line: Line) {}
}

Validator.forInstanceOf(Order, async ({ lines = [] }, errors) => {
  await ValidationUtils.invokeValidator(new LineValidator(), lines[0], errors);
  // @ts-expect-error the validator is for another type
  await ValidationUtils.invokeValidator(new LineValidator(), 'text', errors);
});
createBinding({
  validators: [
    new LineValidator(),
    cascading(new LineValidator()),
    new CompositeValidator(new LineValidator()),
  ],
});

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- as containers declare it
declare function getFromContainer<T>(type: new (...args: any[]) => T): T;
createBinding({ resolve: getFromContainer });
createBinding({ resolve: (type) => (type === LineValidator ? new LineValidator() : new type()) });

expectTypeOf(new DataBinder(Order).getTarget()).toEqualTypeOf<Unchecked<Order>>();
expectTypeOf(new DataBinder(new Order()).validateSync().orThrow()).toEqualTypeOf<Order>();
expectTypeOf(new DataBinder([Line]).validateSync().orThrow()).toEqualTypeOf<Line[]>();
expectTypeOf(new DataBinder([new Line()]).validateSync().orThrow()).toEqualTypeOf<Line[]>();
expectTypeOf(validateSync(new Order()).orThrow()).toEqualTypeOf<Order>();
expectTypeOf(compile([Line]).bindSync([]).orThrow()).toEqualTypeOf<Line[]>();
expectTypeOf(compile(partialOf(Order)).bindSync({}).orThrow()).toEqualTypeOf<Partial<Order>>();
expectTypeOf(
  compile(pickOf(Order, ['name']))
    .bindSync({})
    .orThrow(),
).toEqualTypeOf<{ name: string }>();
// @ts-expect-error there is no such field
omitOf(Order, ['nmae']);
// @ts-expect-error there is no such field
void validateProperty(new Order(), 'nmae');

// Spring's calls have no context, and `null` for what is absent.
export function springCalls(validator: Validator<Line>, line: Line, errors: Errors) {
  void validator.validate(line, errors);
  void new DataBinder(Line).getValidators()[0]?.validate(line, errors);
  errors.reject(null, null, 'is wrong');
  errors.rejectValue(null, 'code', null, null);
  ValidationUtils.rejectIfEmpty(errors, 'quantity', 'code', null, null);
  void ValidationUtils.invokeValidator(validator, null, errors, null);
}
export const literal: Validator<Line> = {
  supports: () => true,
  validate: (_line, _errors, context) =>
    void expectTypeOf(context).toEqualTypeOf<ValidationContext>(),
};

class AtLeast {
  initialize(_attributes: { min: number }) {}
  isValid(_value: string) {
    return true;
  }
}
const AtLeastOf = defineConstraint({ name: 'AtLeast', validatedBy: AtLeast });
AtLeastOf({ min: 1 });
// @ts-expect-error the attributes are those of initialize
AtLeastOf({ min: '1' });

class WithLifecycle {
  protected initialize() {}
  isValid(_value: string) {
    return true;
  }
}
defineConstraint({ name: 'WithLifecycle', validatedBy: WithLifecycle })();
