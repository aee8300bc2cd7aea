import { readFileSync } from 'node:fs';
import type { Browser, Locator } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { launchChromium } from './chromium';
import { startStore } from './store-process';

const PNG = readFileSync(new URL('../../docs/webstore.png', import.meta.url));

let browser: Browser;
let store: Awaited<ReturnType<typeof startStore>>;
let url: string;

beforeAll(async () => {
  store = await startStore('0');
  url = /http:\/\/127\.0\.0\.1:\d+/.exec(store.output)?.[0] ?? expect.fail(store.output);
  browser = await launchChromium();
});

afterAll(async () => {
  store?.stop();
  await browser?.close();
});

/** Opens an operation's "Try it out". The test fails if the page tries to reach another host. */
async function tryOut(operationId: string) {
  const page = await browser.newPage();
  const faults: string[] = [];
  page.on('pageerror', (error) => faults.push(error.message));
  // A request that the Content Security Policy blocks shows only in the console.
  page.on('console', (message) => {
    if (message.text().includes('Content Security Policy')) faults.push(message.text());
  });
  await page.route(
    ({ origin }) => origin !== url,
    (route) => {
      faults.push(route.request().url());
      return route.abort();
    },
  );
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(`${url}/api/docs`);
  const block = page.locator(`.opblock[id$="-${operationId}"]`);
  await block.locator('.opblock-summary-control').click();
  await block.getByRole('button', { name: 'Try it out' }).click();
  return block;
}

/** Presses "Execute", and gives the JSON that the page shows for the expected status. */
async function execute(block: Locator, status: number) {
  await block.getByRole('button', { name: 'Execute' }).click();
  const response = block.locator('.live-responses-table .response');
  await expect.poll(() => response.locator('.response-col_status').innerText()).toBe(`${status}`);
  return JSON.parse(await response.locator('.highlight-code pre').innerText());
}

describe("the store's Swagger UI", () => {
  it('sends its example to a JSON route, and shows the errors of an edited one', async () => {
    const block = await tryOut('createProduct');
    expect(await execute(block, 201)).toMatchObject({ id: expect.any(Number), name: 'Desk lamp' });
    await block.locator('textarea').fill('{"name":"","unitPrice":-1}');
    expect((await execute(block, 400)).errors).toMatchObject([
      { field: 'name', code: 'NotBlank' },
      { field: 'unitPrice', code: 'Min' },
    ]);
  });

  it.each(['updateProduct', 'updateCustomer', 'updateOrder'])(
    'has an example that %s takes',
    async (operationId) => {
      const block = await tryOut(operationId);
      await block.getByPlaceholder('id').fill('1');
      const example = JSON.parse(await block.locator('textarea').inputValue());
      expect(await execute(block, 200)).toMatchObject({ id: 1, ...example });
    },
  );

  it('describes the stock rule', async () => {
    expect(await (await tryOut('createProduct')).innerText()).toContain('may be at most 99');
  });

  it('uploads an image', async () => {
    const block = await tryOut('setProductImage');
    await block.getByPlaceholder('id').fill('1');
    await block
      .locator('input[type=file]')
      .setInputFiles({ name: 'a.png', mimeType: 'image/png', buffer: PNG });
    const answer = { url: '/api/products/1/image', mediaType: 'image/png', size: PNG.length };
    expect(await execute(block, 201)).toEqual(answer);
    const stored = await fetch(url + answer.url);
    expect(PNG.equals(Buffer.from(await stored.arrayBuffer()))).toBe(true);
  });
});
