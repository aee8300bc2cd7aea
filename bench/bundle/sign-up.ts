import { Email, Field, Integer, Min, NotBlank, Size } from 'express-databinder/core';

export class SignUp {
  @NotBlank() @Size({ min: 3 }) name!: string;
  @Email() email?: string;
  @Field(Integer) @Min(18) age?: number;
}
