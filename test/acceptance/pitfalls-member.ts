import { Field, NotBlank } from 'express-databinder';
import { Team } from './pitfalls-team';

export class Member {
  @NotBlank() name!: string;
  @Field(() => Team) team?: InstanceType<typeof Team>;
}
