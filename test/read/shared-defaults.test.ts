import { DataBinder, Field, Ignore } from 'express-databinder';
import { expect, test } from 'vitest';

class Font {
  @Field(String) family = 'serif';
}
class Theme {
  #size = 'small';
  @Field(String) color = 'white';
  @Field(Font) font = new Font();
  @Field(String) get size() {
    return this.#size;
  }
  set size(size: string) {
    this.#size = size;
  }
}
const dark = () => Object.assign(new Theme(), { color: 'black', size: 'large' });
const valuesOf = ({ color, size, font }: Theme) => [color, size, font.family];

function bindOnto<T extends object>(target: T, input: object) {
  new DataBinder(target).bind(input);
  return target;
}

test('input never reaches a default that instances share, at any depth', () => {
  const shared = dark();
  class Profile {
    @Field(Theme) theme = shared;
  }
  const { theme } = bindOnto(new Profile(), { theme: { font: { family: 'mono' } } });
  expect(valuesOf(theme)).toEqual(['black', 'large', 'mono']);

  const binder = new DataBinder(Profile);
  binder.bind({});
  binder.bind({ theme: { color: 'red' } });
  expect(binder.getTarget().theme?.color).toBe('red');
  expect(valuesOf(shared)).toEqual(['black', 'large', 'serif']);
});

test('nor one of a class whose constructor needs arguments, or a frozen one', () => {
  const shared = dark();
  class Profile {
    @Field(Theme) theme = shared;
    constructor(name: string) {
      name.trim();
    }
  }
  class Page {
    @Field(Font) font = Object.freeze(new Font());
  }
  expect(bindOnto(new Profile('a'), { theme: { color: 'red' } }).theme.color).toBe('red');
  expect(shared.color).toBe('black');
  expect(bindOnto(new Page(), { font: { family: 'mono' } }).font.family).toBe('mono');
});

test("an instance's own nested object is changed in place", () => {
  const theme = new Theme();
  const { font } = theme;
  expect(bindOnto(theme, { font: { family: 'mono' } }).font).toBe(font);
  expect(font.family).toBe('mono');
});

test('a Set that a setter of a shared default fills is not shared with the copy', () => {
  class Tags {
    @Ignore() all = new Set(['old']);
    @Field(String) set tag(tag: string) {
      this.all.add(tag);
    }
  }
  const shared = new Tags();
  class Post {
    @Field(Tags) tags = shared;
  }
  const post = new Post();
  new DataBinder(post).bind({ tags: { tag: 'new' } });
  expect([[...post.tags.all], [...shared.all]]).toEqual([['old', 'new'], ['old']]);
});
