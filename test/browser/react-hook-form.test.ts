import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { bundleScript } from './bundle-script';
import { launchChromium } from './chromium';

const PAGE = '<input type="file" name="photo" multiple><input type="file" name="scans" multiple>';

// `createFormControl` is what `useForm` runs, without React's rendering.
const SCRIPT = `
import { standardSchemaResolver } from '@hookform/resolvers/standard-schema';
import { createFormControl } from 'react-hook-form';
import { compile, Each, FileSize, optional, required, UploadedFile } from './src/index';

const Post = {
  photo: required(UploadedFile, FileSize({ max: 3 })),
  scans: optional([UploadedFile], Each(FileSize({ max: 3 }))),
};
const shown = (_, value) =>
  value?.originalname ? new TextDecoder().decode(value.buffer) : (value?.message ?? value);

globalThis.start = (codegen) => {
  const form = createFormControl({ resolver: standardSchemaResolver(compile(Post, { codegen })) });
  for (const input of document.querySelectorAll('input')) {
    const { ref, onChange } = form.register(input.name);
    ref(input);
    input.onchange = onChange;
  }
  globalThis.submit = () =>
    new Promise((resolve) => form.handleSubmit(resolve, resolve)()).then((outcome) =>
      JSON.parse(JSON.stringify(outcome, shown)),
    );
};`;

let browser: Browser;
let content: string;

beforeAll(async () => {
  content = await bundleScript(SCRIPT);
  browser = await launchChromium();
});

afterAll(() => browser?.close());

describe.each([true, false])("react-hook-form's file inputs, with codegen: %s", (codegen) => {
  it.each<[Record<string, string[]>, object]>([
    [{ photo: ['abc'] }, { photo: 'abc' }],
    [
      { photo: ['a'], scans: ['b', 'c'] },
      { photo: 'a', scans: ['b', 'c'] },
    ],
    [{ scans: ['b'] }, { photo: 'is required' }],
    [{ photo: ['a', 'b'] }, { photo: 'must be one uploaded file' }],
    [
      { photo: ['a'], scans: ['b', 'long'] },
      { scans: [null, expect.stringMatching(/^must not be larger than 3\sB$/)] },
    ],
  ])('with the files %j give %j', async (chosen, expected) => {
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    await page.setContent(PAGE);
    await page.addScriptTag({ content });
    await page.evaluate(`start(${codegen})`);
    for (const [name, texts] of Object.entries(chosen)) {
      const files = texts.map((text) => ({
        name: `${text}.txt`,
        mimeType: 'text/plain',
        buffer: Buffer.from(text),
      }));
      await page.locator(`[name=${name}]`).setInputFiles(files);
    }
    expect(await page.evaluate('submit()')).toEqual(expected);
  });
});
