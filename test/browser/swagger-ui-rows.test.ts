import { once } from 'node:events';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import express from 'express';
import { expect, it, onTestFinished } from 'vitest';
import {
  controllerAdvice,
  dtoOf,
  form,
  Integer,
  optional,
  toOpenApi,
  UploadedFile,
} from '../../middleware/index';
import { launchChromium } from './chromium';

const BUNDLE = createRequire(import.meta.url).resolve('swagger-ui-dist/swagger-ui-bundle.js');
const Line = dtoOf('Line', { qty: Integer });
const Order = dtoOf('Order', { lines: [Line], scan: optional(UploadedFile) });

it('binds the rows that are edited in Swagger UI, in a multipart form', async () => {
  const app = express();
  app.post('/orders', form(Order), (req, res) => void res.json(req.body));
  const spec = toOpenApi(app, { info: { title: 'Orders', version: '1' } });
  app.get('/', (_req, res) => void res.send('<div id="ui"></div>'));
  const server = app.use(controllerAdvice()).listen(0, '127.0.0.1');
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.route(
    ({ origin }) => origin !== url,
    (route) => route.abort(),
  );
  await page.goto(url);
  await page.addScriptTag({ path: BUNDLE });
  const options = { spec, dom_id: '#ui', validatorUrl: null, tryItOutEnabled: true };
  await page.evaluate(`void SwaggerUIBundle(${JSON.stringify(options)})`);
  await page.locator('.opblock-summary-control').click();
  await page.locator('.json-schema-form-item-add').click();
  const rows = page.locator('.json-schema-form-item textarea');
  await rows.nth(0).fill('{"qty":1}');
  await rows.nth(1).fill('{"qty":2}');

  // Swagger UI takes over an edit after a delay, which nothing on the page shows.
  const execute = async () => {
    const answer = page.waitForResponse(`${url}/orders`);
    await page.getByRole('button', { name: 'Execute' }).click();
    return (await answer).json();
  };
  await expect.poll(execute, { timeout: 10_000 }).toEqual({ lines: [{ qty: 1 }, { qty: 2 }] });
});
