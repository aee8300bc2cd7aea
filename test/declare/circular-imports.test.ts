import { expect, it } from 'vitest';
import { postJson, problemsOf } from '../support/http';
import { Team } from './fixtures/team';

it('binds classes in two files that import each other', async () => {
  expect(problemsOf(await postJson(Team, { members: [{}] }))).toEqual(['members[0].name NotBlank']);
});
