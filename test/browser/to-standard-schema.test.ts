import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { bundleScript } from './bundle-script';
import { launchChromium } from './chromium';

// No script may make code from a string, and each attempt would be reported.
const PAGE = `<meta http-equiv="Content-Security-Policy" content="script-src 'unsafe-inline'">
<input name="displayName"><input name="age" type="number"><input name="home.postCode">
<input type="file" name="coverPhoto"><input type="file" name="scans" multiple>
<button>Send</button><output></output>`;

const SCRIPT = `
import { standardSchemaResolver } from '@hookform/resolvers/standard-schema';
import { createFormControl } from 'react-hook-form';
import de from './locales/de.json';
import { Each, FileSize, Integer, Min, NotBlank, optional, required, Size, toStandardSchema, UploadedFile } from './src/index';

const SignUp = {
  displayName: required(String, NotBlank(), { name: 'display_name' }),
  age: optional(Integer, Min(18)),
  home: { postCode: optional(String, Size({ min: 4 }), { name: 'post_code' }) },
  coverPhoto: required(UploadedFile, { name: 'cover_photo' }),
  scans: optional([UploadedFile], Each(FileSize({ max: 3 }))),
};
const shown = (_, value) =>
  value?.originalname ? new TextDecoder().decode(value.buffer) : (value?.message ?? value);
const show = (outcome) => (document.querySelector('output').value = JSON.stringify(outcome, shown));

const locale = () => document.documentElement.lang;
const schema = toStandardSchema(SignUp, { emptyAsNull: true, locales: { de }, locale });
const form = createFormControl({ resolver: standardSchemaResolver(schema) });
for (const input of document.querySelectorAll('input')) {
  const { ref, onChange } = form.register(input.name);
  ref(input);
  input.oninput = onChange;
}
document.querySelector('button').onclick = form.handleSubmit(show, show);`;

let browser: Browser;
let content: string;

beforeAll(async () => {
  content = await bundleScript(SCRIPT);
  browser = await launchChromium();
});

afterAll(() => browser?.close());

it.each<[string, Record<string, string | string[]>, object]>([
  [
    'en',
    {
      displayName: 'Ada',
      age: '36',
      'home.postCode': '0150',
      coverPhoto: ['a'],
      scans: ['b', 'c'],
    },
    { displayName: 'Ada', age: 36, home: { postCode: '0150' }, coverPhoto: 'a', scans: ['b', 'c'] },
  ],
  [
    'en',
    { displayName: 'Ada', age: '9', 'home.postCode': '1', scans: ['b', 'long'] },
    {
      age: expect.stringContaining('18'),
      home: { postCode: 'must have at least 4 characters' },
      coverPhoto: 'is required',
      scans: [null, expect.stringMatching(/^must not be larger than 3\sB$/)],
    },
  ],
  ['de', { coverPhoto: ['a'] }, { displayName: 'ist erforderlich' }],
])('a form in %s, filled with %j, gives %j', async (language, entered, expected) => {
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  const faults: unknown[] = [];
  page.on('pageerror', (error) => faults.push(error));
  page.on('console', (message) => faults.push(message.text()));
  await page.setContent(`<html lang="${language}">${PAGE}`);
  await page.addScriptTag({ content });
  for (const [name, value] of Object.entries(entered)) {
    const input = page.locator(`[name="${name}"]`);
    const fileOf = (text: string) => ({
      name: `${text}.txt`,
      mimeType: 'text/plain',
      buffer: Buffer.from(text),
    });
    await (Array.isArray(value) ? input.setInputFiles(value.map(fileOf)) : input.fill(value));
  }
  await page.getByRole('button', { name: 'Send' }).click();
  expect(JSON.parse(await page.locator('output:not(:empty)').innerText())).toEqual(expected);
  expect(faults).toEqual([]);
});
