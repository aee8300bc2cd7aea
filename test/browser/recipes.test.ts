import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, type BuildOptions } from 'esbuild';
import express from 'express';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { blocksOf, createSourceProject } from '../support/manual';
import { launchChromium } from './chromium';

const { folder, remove } = createSourceProject(blocksOf('docs/recipes.md'));

let browser: Browser;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(async () => {
  await browser.close();
  remove();
});

async function bundle(contents: string, name: string, options: BuildOptions) {
  const outfile = join(folder, name);
  const stdin = { contents, resolveDir: folder };
  await build({ stdin, outfile, bundle: true, format: 'esm', target: 'es2022', ...options });
  return outfile;
}

async function open(app: express.Express, path: string) {
  const server = app.use(express.static(folder)).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const page = await browser.newPage();
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}${path}`;
  await page.goto(url);
  return page;
}

it('binds the form with checkboxes as it was ticked', async () => {
  const source = `export * from './settings'; export * from 'express-databinder';`;
  const file = await bundle(source, 'server.mjs', { platform: 'node', packages: 'external' });
  const { routes, controllerAdvice } = await import(pathToFileURL(file).href);
  const app = express().use(routes, controllerAdvice());

  async function submit(...clicks: string[]) {
    const page = await open(app, '/settings.html');
    for (const label of clicks) await page.getByLabel(label).click();
    const [response] = await Promise.all([
      page.waitForResponse('**/settings'),
      page.click('button'),
    ]);
    return response.json();
  }

  expect(await submit('terms')).toEqual({ terms: true, news: true, topics: [] });
  expect(await submit('terms', 'news', 'Events')).toEqual({
    terms: true,
    news: false,
    topics: ['events'],
  });
  expect((await submit()).errors).toMatchObject([{ field: 'terms', code: 'AssertTrue' }]);
});

it("checks a form in the page with the server's DTO", async () => {
  await bundle(`import './sign-up-page';`, 'page.js', { platform: 'browser' });
  const html = `<form><input name="email"><input name="age"></form>
    <script type="module" src="/page.js"></script>`;
  const app = express().get('/', (_req, res) => void res.send(html));
  const page = await open(app, '/');
  const messages = () =>
    page.$$eval('input', (inputs) => inputs.map((input) => input.validationMessage));

  await expect.poll(messages).toEqual(['must be filled in', '']);
  await page.fill('[name=email]', 'ada@example.com');
  await page.fill('[name=age]', '17');
  await expect.poll(messages).toEqual(['', 'must be at least 18']);
  await page.fill('[name=age]', '18');
  await expect.poll(messages).toEqual(['', '']);
});
