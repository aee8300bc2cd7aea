import { Field } from 'express-databinder';
import { Member } from './pitfalls-member';

export class Team {
  @Field([() => Member]) members: Member[] = [];
}
