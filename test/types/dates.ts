// Compiled with legacy and with standard decorators, and never run.
import {
  DateTimeFormat,
  dtoOf,
  Field,
  Integer,
  LocalDate,
  LocalDateTime,
  LocalTime,
  optional,
  Past,
  required,
} from 'express-databinder';

export class Visit {
  @Field(LocalDateTime) @Past() @DateTimeFormat('dd/MM/yyyy HH:mm') began?: string;
  @Field([LocalTime]) @DateTimeFormat('H.mm') breaks?: string[];
  @Field(Date) @DateTimeFormat('epoch-seconds') seen?: Date;
  // @ts-expect-error a LocalDateTime is a string
  @Field(LocalDateTime) ended?: Date;
  // @ts-expect-error a number is no date
  @Field(Integer) @DateTimeFormat('epoch-millis') count?: number;
}

const Stay = dtoOf('Stay', {
  days: required([LocalDate], DateTimeFormat('dd/MM/yyyy')),
  arrival: optional(LocalTime),
});
export const stay: { days: string[]; arrival?: string | undefined } = new Stay();

// @ts-expect-error a number is no date
required(Integer, DateTimeFormat('epoch-millis'));
