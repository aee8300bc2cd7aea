// Compiled with legacy and with standard decorators, and never run.
import 'multer';
import {
  AssertTrue,
  BigDecimal,
  composeConstraints,
  type ConstraintValidator,
  DataBinder,
  Default,
  defineConstraint,
  Digits,
  Each,
  Email,
  enumOf,
  Field,
  FieldsMatch,
  FileSize,
  FileType,
  Future,
  Ignore,
  InitBinder,
  Integer,
  Json,
  Keys,
  LocalDate,
  mapOf,
  Min,
  NotBlank,
  NotEmpty,
  NotNull,
  nullable,
  oneOf,
  Past,
  Pattern,
  Positive,
  Size,
  type Unchecked,
  UniqueElements,
  UploadedFile,
  Valid,
  Validated,
} from 'express-databinder';

enum Color {
  Red = 'red',
  Blue = 'blue',
}
enum Level {
  Low,
  High,
}
class Card {
  @NotBlank() number!: string;
}
class Bank {
  @NotBlank() iban!: string;
}

export class Right {
  @Field(String) @Email() plain!: string;
  @Field(String) @Size({ min: 1 }) optional?: string;
  @Field(String) @NotBlank() readonly fixed: string = '';
  @Field(Integer) @Min(0) readonly defaulted: number = 0;
  @Field(String) @NotBlank() protected guarded = '';
  @Field(Integer) @Min(0) private hidden = 0;
  @Field(Boolean) @AssertTrue() accepted = false;
  @Field(nullable(String)) @Email() cleared: string | null = null;
  @Field(BigInt) @Positive() big?: bigint;
  @Field(BigDecimal) @Digits({ integer: 1, fraction: 2 }) price?: string;
  @Field(Date) @Past() at?: Date;
  @Field(LocalDate) @Future() day?: string;
  @Field(enumOf(Color)) @NotBlank() color?: Color;
  @Field(enumOf(Level)) @Min(0) level: Level = Level.Low;
  @Field(enumOf(['a', 'b'])) letter: 'a' | 'b' = 'a';
  @Field(Card) @Valid() card?: Card;
  @Field(() => Right) next?: Right;
  @Field([() => Right]) children: Right[] = [];
  @Field(oneOf('kind', { card: Card, bank: () => Bank })) method?: Card | Bank;
  @Field([String]) @UniqueElements() @Each(NotBlank(), Email()) list: readonly string[] = [];
  @Field([nullable(Integer)]) @Each(Min(1)) gaps?: (number | null)[];
  @Field([[String]]) @Each(Size({ max: 1 }), Each(Email())) grid?: string[][];
  @Field(mapOf(Number)) @Keys(Size({ max: 3 })) @Each(Min(0)) @NotEmpty() map?: Record<
    string,
    number
  >;
  @Field(Json) @NotNull() json?: Json;
  @Field([enumOf(Level)]) levels?: Level[];
  @Field([Json]) values?: Json[];
  @Field(mapOf(Json)) settings?: Record<string, unknown>;
  @Field(Json) anything: unknown;
  @Field(UploadedFile) @FileSize({ max: 1 }) file?: UploadedFile;
  @Field([UploadedFile]) @Each(FileType(['image/*'])) files?: Express.Multer.File[];
  @Field({ name: 'other_name' }) renamed?: string;
  @Ignore() cache = new Map<string, number>();
  @AssertTrue() get computed() {
    return this.hidden > 0;
  }
}

export class Wrong {
  // @ts-expect-error Email checks text
  @Email() number!: number;
  // @ts-expect-error also where the field is optional or nullable
  @Email() optional?: number | null;
  // @ts-expect-error one member of the union is no text
  @Email() union?: string | number;
  // @ts-expect-error a list needs Each
  @Email() list?: string[];
  // @ts-expect-error a number has no size
  @Size({ max: 1 }) readonly sized: number = 0;
  // @ts-expect-error a date has no size
  @NotEmpty() date?: Date;
  // @ts-expect-error Min checks numbers
  @Min(1) flag = false;
  // @ts-expect-error Past checks dates
  @Past() time?: number;
  // @ts-expect-error the elements are no text
  @Each(Email()) numbers?: number[];
  // @ts-expect-error the values are no text
  @Each(NotNull(), Email()) counts?: Record<string, number>;
  // @ts-expect-error text has no elements
  @Each(NotNull()) text?: string;
  // @ts-expect-error keys are text
  @Keys(AssertTrue()) keyed?: Record<string, boolean>;
  // @ts-expect-error text has nothing nested
  @Valid() flat?: string;
  // @ts-expect-error text is no boolean
  @Field(String) boolean!: boolean;
  // @ts-expect-error an enum needs enumOf
  @Field(String) color?: Color;
  // @ts-expect-error so does a numeric one
  @Field(Integer) level?: Level;
  // @ts-expect-error and a union of literals
  @Field(String) letter?: 'a' | 'b';
  // @ts-expect-error and a list of enums
  @Field([Integer]) levels?: Level[];
  // @ts-expect-error the field cannot hold 'c'
  @Field(enumOf(['a', 'c'])) narrow?: 'a' | 'b';
  // @ts-expect-error the field cannot hold null
  @Field(nullable(String)) notNull?: string;
  // @ts-expect-error a list needs brackets
  @Field(Card) cards?: Card[];
  // @ts-expect-error another class
  @Field(() => Bank) card?: Card;
  // @ts-expect-error a decimal is held as text
  @Field(BigDecimal) price?: number;
  // @ts-expect-error a map is held as a record
  @Field(mapOf(String)) map?: Map<string, string>;
  // @ts-expect-error the parentheses are missing
  @NotNull bare?: string;
  // @ts-expect-error a getter is checked by its type too
  @AssertTrue() get computed() {
    return '';
  }
}

// @ts-expect-error an object is no text
@Email()
export class WrongOnClass {}

const Hashtag = defineConstraint({
  name: 'Hashtag',
  defaults: { prefix: '#' },
  isValid: (value: string, { prefix }) => value.startsWith(prefix),
});
const MultipleOf = defineConstraint({
  name: 'MultipleOf',
  positional: ['step'],
  isValid: async (value: number, { step }: { step: number }) => value % step === 0,
});
const Longer = defineConstraint({
  name: 'Longer',
  positional: ['than'],
  isValid(value: string, { than }: { than: number }, context) {
    context.addViolation({ params: { than } });
    return value.length > than;
  },
});
Longer(1);
// @ts-expect-error a positional attribute keeps its type
Longer('1');
class ListedValidator implements ConstraintValidator<string, { list: string }> {
  constructor(readonly lists: Record<string, string[]>) {}
  isValid(value: string, { list }: { list: string }) {
    return this.lists[list]?.includes(value) ?? false;
  }
}
const Listed = defineConstraint({ name: 'Listed', validatedBy: ListedValidator });
const Zip = composeConstraints({ name: 'Zip', constraints: [NotNull(), Pattern(/\d{5}/)] });
const Ordered = defineConstraint({
  name: 'Ordered',
  isValid: ({ from = 0, to = 0 }: Unchecked<Span>) => from <= to,
});
const Sorted = defineConstraint({
  name: 'Sorted',
  isValid: ({ from, to }: { from: number; to: number }) => from <= to,
});

@Ordered()
@Sorted()
@FieldsMatch('from', 'to')
export class Span {
  from = 0;
  to = 0;
}

// @ts-expect-error the class lacks the fields that the rule reads
@Sorted()
export class Custom {
  @Hashtag()
  @Hashtag({ prefix: '+', message: 'no tag' })
  @Listed({ list: 'tags' })
  @Zip()
  tag?: string;
  @MultipleOf(5) @MultipleOf(5, { groups: [Default] }) @MultipleOf({ step: 5 }) amount?: number;
  // @ts-expect-error the value's type is inferred from isValid
  @Hashtag() number?: number;
  // @ts-expect-error and from a validator class
  @Listed({ list: 'tags' }) listed?: number;
  // @ts-expect-error and from the parts of a composition
  @Zip() zip?: number;
}

// @ts-expect-error an attribute has the type of its default
Hashtag({ prefix: 1 });
// @ts-expect-error there is no such attribute
Hashtag({ suffix: '' });
// @ts-expect-error an attribute without a default must be given
Listed();
// @ts-expect-error so must a positional one
Min();
// @ts-expect-error a group is made by group()
NotNull({ groups: ['create'] });

@Validated()
export class Service {
  @Validated({ parameters: [[NotNull(), Valid()]] }) @NotBlank() async name(card: Card) {
    return card.number;
  }
  // @ts-expect-error the result is no text
  @Email() async count() {
    return 1;
  }
  @InitBinder(Card) cards(binder: DataBinder) {
    binder.setDisallowedFields('number');
  }
}
