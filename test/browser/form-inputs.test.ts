import { once } from 'node:events';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import express5 from 'express';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import {
  controllerAdvice,
  dtoOf,
  enumOf,
  form,
  Integer,
  LocalDate,
  LocalDateTime,
  LocalTime,
  optional,
  UploadedFile,
} from '../../middleware/index';
import { launchChromium } from './chromium';

const express4 = createRequire(import.meta.url)('express4') as typeof express5;

const Survey = dtoOf('Survey', {
  größe: String,
  age: optional(Integer),
  terms: optional(Boolean, { default: false }),
  news: optional(Boolean, { default: true }),
  plan: optional(enumOf(['free', 'paid'])),
  colors: optional([String]),
  note: String,
  day: optional(LocalDate),
  time: optional(LocalTime),
  start: optional(LocalDateTime),
  avatar: optional(UploadedFile),
  scans: optional([UploadedFile]),
});

const INPUTS = `
  <input name="größe"> <input name="age" type="number">
  <input name="terms" type="checkbox">
  <input name="news" type="checkbox" checked> <input name="_news" type="hidden" value="on">
  <input name="plan" type="radio" value="free"> <input name="plan" type="radio" value="paid">
  <select name="colors" multiple><option>red</option><option>blue, dark</option></select>
  <textarea name="note"></textarea>
  <input name="day" type="date"> <input name="time" type="time">
  <input name="start" type="datetime-local">
  <input name="avatar" type="file"> <input name="scans" type="file" multiple>
  <button name="action" value="save">Save</button>`;

let browser: Browser;
beforeAll(async () => void (browser = await launchChromium()));
afterAll(() => browser?.close());

const file = (name: string, buffer = Buffer.from('x')) => ({ name, mimeType: 'image/png', buffer });
const show = ({ originalname, size }: UploadedFile) => `${originalname} ${size}`;

describe.each([
  ['Express 5', express5],
  ['Express 4', express4],
])('a form in Chromium, on %s', (_, express) => {
  async function submit(enctype: string, fill: (page: Page) => Promise<void>) {
    const app = express();
    app.get('/', (_req, res) => {
      res.send(`<form method="post" enctype="${enctype}">${INPUTS}</form>`);
    });
    app.post('/', form(Survey), ({ body }, res) => {
      res.json({ ...body, avatar: body.avatar && show(body.avatar), scans: body.scans?.map(show) });
    });
    const server = app.use(controllerAdvice()).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const page = await browser.newPage();
    onTestFinished(async () => {
      await page.close();
      server.close().closeAllConnections();
    });
    await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
    await fill(page);
    await page.getByRole('button', { name: 'Save' }).click();
    return JSON.parse(await page.locator('pre').innerText()) as unknown;
  }
  const MULTIPART = 'multipart/form-data';

  describe.each([MULTIPART, 'application/x-www-form-urlencoded'])('sent as %s', (enctype) => {
    it('binds when it is left as it is', async () => {
      expect(await submit(enctype, () => Promise.resolve())).toEqual({
        größe: '',
        terms: false,
        news: true,
        note: '',
      });
    });

    it('binds every kind of input', async () => {
      const typed = {
        größe: 'blå € 😀',
        day: '2030-12-31',
        time: '18:30',
        start: '2030-12-31T18:30',
      };
      const answer = await submit(enctype, async (page) => {
        for (const [name, value] of Object.entries({ ...typed, age: '41', note: 'a\nb' })) {
          await page.fill(`[name="${name}"]`, value);
        }
        await page.check('[name=terms]');
        await page.uncheck('[name=news]');
        await page.check('[value=paid]');
        await page.selectOption('select', ['red', 'blue, dark']);
      });
      expect(answer).toEqual({
        ...typed,
        age: 41,
        terms: true,
        news: false,
        plan: 'paid',
        colors: ['red', 'blue, dark'],
        note: 'a\r\nb',
        time: '18:30:00',
        start: '2030-12-31T18:30:00',
      });
    });
  });

  it('binds files, an empty one too', async () => {
    const answer = await submit(MULTIPART, async (page) => {
      await page.setInputFiles('[name=avatar]', file('blåbær "1".png'));
      await page.setInputFiles('[name=scans]', [file('a.png'), file('b.png', Buffer.alloc(0))]);
    });
    expect(answer).toMatchObject({ avatar: 'blåbær "1".png 1', scans: ['a.png 1', 'b.png 0'] });
  });

  it('shows the answer to a file that is far too large', async () => {
    const answer = await submit(MULTIPART, (page) =>
      page.locator('[name=avatar]').evaluate((input: HTMLInputElement) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([new Uint8Array(50 * 2 ** 20)], 'film.mp4'));
        input.files = transfer.files;
      }),
    );
    expect(answer).toMatchObject({ status: 413, errors: [{ field: 'avatar' }] });
  });
});
