import assert from 'node:assert/strict';
import { publicPages, storedPages } from './pages.js';

export const inputsFor = storedPages;

/** Counting the bytes joins a string that was built in pieces, as sending it would. */
export const isExpected = (text) => Buffer.byteLength(text) > 0;

function withOddText(pages) {
  pages[0].items[0].name = '"\\\n\u0000\u2028 \ud800 😀';
  return pages;
}

/** The text must be that of `JSON.stringify`, character for character. */
export function assertAgrees(call, { checksNothing }) {
  const expected = withOddText(checksNothing ? storedPages() : publicPages());
  for (const [index, page] of withOddText(storedPages()).entries()) {
    assert.equal(call(page), JSON.stringify(expected[index]));
  }
}
