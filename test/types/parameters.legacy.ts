// Parameter decorators exist in the legacy form only.
import { Email, Field, Min, NotNull, Valid, Validated } from 'express-databinder';

@Validated()
export class Service {
  right(@NotNull() @Valid() _user: object, @Min(1) _page = 1, @Email() _cc?: string) {}
  // @ts-expect-error Email checks text
  wrong(_first: string, @Email() _second: number) {}
  // @ts-expect-error text is no number
  declared(@Field(String) _id: number) {}
}
