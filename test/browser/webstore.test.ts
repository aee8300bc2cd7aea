import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { launchChromium } from './chromium';
import { startStore } from './store-process';

const MARKUP = `"><img src=x onerror=alert(1)><b>&amp;'`;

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

async function open(path: string, options?: BrowserContextOptions) {
  const page = await browser.newPage(options);
  const faults: string[] = [];
  page.on('pageerror', (error) => faults.push(error.message));
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url + path);
  if (path === '/') await page.locator('#products tr').first().waitFor();
  return page;
}

async function submit(page: Page, values: Record<string, string>) {
  for (const [label, value] of Object.entries(values)) await page.getByLabel(label).fill(value);
  await page.getByRole('button').click();
}

/** What a screen reader is told: the description of each invalid input, by its label. */
function shownErrors(page: Page) {
  return page.locator('[aria-invalid=true]').evaluateAll((inputs) =>
    Object.fromEntries(
      inputs.map((input) => {
        const list = input.ownerDocument.getElementById(input.getAttribute('aria-describedby')!);
        return [(input as HTMLInputElement).labels![0]!.innerText.trim(), list!.innerText];
      }),
    ),
  );
}

const focused = (page: Page) => page.locator(':focus').getAttribute('name');

describe('the server', () => {
  it('prints a curl line that gets a 400 with two errors', async () => {
    const [, target, body] = /^curl (\S+) .* -d '(.*)'$/m.exec(store.output)!;
    const headers = { 'Content-Type': 'application/json' };
    const response = await fetch(target!, { method: 'POST', headers, body });
    expect(await response.json()).toMatchObject({
      status: 400,
      errors: [{ code: 'NotBlank' }, { code: 'stock.tooHigh' }],
    });
  });

  it('says so when its port is taken', async () => {
    const { port } = new URL(url);
    const second = await startStore(port);
    second.stop();
    expect(second.output).toContain(`Port ${port} is taken. Set PORT to another one`);
    expect(second.exitCode).toBe(1);
  });
});

describe('the page that calls the API', () => {
  const bad = { 'Unit price': '1500', 'Units in stock': '150' };

  it('shows each error beside its field, focuses the first, and shows the response', async () => {
    const page = await open('/');
    await submit(page, bad);
    await expect
      .poll(() => shownErrors(page))
      .toEqual({ Name: 'must be filled in', 'Units in stock': 'must be at most 99 at this price' });
    expect(await focused(page)).toBe('name');
    expect(await page.locator('#response').innerText()).toMatch(/^400 .*"#\/unitsInStock"/s);
  });

  it('translates the errors on view without saving a corrected form', async () => {
    const page = await open('/');
    await submit(page, bad);
    await page.locator('#name-errors li').waitFor();
    await page.getByLabel('Name').fill('Never sent');
    await page.getByLabel('Units in stock').fill('1');
    await page.getByLabel('Language').selectOption('de');
    await expect
      .poll(() => shownErrors(page))
      .toMatchObject({ 'Units in stock': 'darf bei diesem Preis höchstens 99 sein' });
    expect(await (await fetch(`${url}/api/products?q=never`)).json()).toMatchObject({ total: 0 });
  });

  it('marks messages with their language and direction', async () => {
    const page = await open('/');
    await submit(page, bad);
    const list = page.locator('#name-errors');
    for (const [language, dir] of Object.entries({ ar: 'rtl', he: 'rtl', fa: 'rtl', ja: 'ltr' })) {
      await page.getByLabel('Language').selectOption(language);
      await expect.poll(() => list.getAttribute('lang')).toBe(language);
      expect(await list.getAttribute('dir')).toBe(dir);
    }
  });

  it('clears the errors on success, and lists typed markup as text', async () => {
    const page = await open('/');
    await submit(page, bad);
    await page.locator('#name-errors li').waitFor();
    await submit(page, { Name: MARKUP, 'Units in stock': '5' });
    await expect.poll(() => page.getByRole('cell').first().innerText()).toBe(MARKUP);
    expect(await page.getByRole('status').innerText()).toBe(`Added “${MARKUP}”.`);
    expect(await page.locator('[aria-invalid], .errors li, main img, main b').count()).toBe(0);
  });

  it.each([
    ['1.500', '2.000'],
    ['1,500', '2,000'],
  ])('refuses the price %s and the stock %s', async (price, stock) => {
    const page = await open('/');
    await submit(page, { Name: 'Sofa', 'Unit price': price, 'Units in stock': stock });
    await expect
      .poll(() => shownErrors(page))
      .toEqual({
        'Unit price': 'must be a number without thousands separators, such as 1500 or 24.90',
        'Units in stock': 'must be a whole number without separators, such as 2000',
      });
  });

  it('saves once on a double click, though the first click has been answered', async () => {
    const page = await open('/');
    await page.clock.install();
    await page.clock.pauseAt(Date.now() + 60_000);
    await submit(page, { Name: 'Twice', 'Unit price': '0.500' });
    await page.getByText('Added “Twice”.').waitFor();
    await page.getByRole('button').click();
    expect(await page.getByRole('status').innerText()).toBe('Added “Twice”.');
    await page.clock.runFor(1000);
    await page.getByRole('button').click();
    await page.locator('#name-errors li').waitFor();
  });

  it('is busy during a slow save, and keeps what is typed meanwhile', async () => {
    const page = await open('/');
    let answer = () => {};
    const held = new Promise<void>((resolve) => (answer = resolve));
    await page.route('**/api/products', (route) => held.then(() => route.continue()));
    await submit(page, { Name: 'First', 'Unit price': '5' });
    expect(await page.locator('form[aria-busy=true] button').innerText()).toBe('Saving…');
    await page.getByLabel('Name').fill('Second');
    answer();
    await page.getByText('Added “First”.').waitFor();
    expect(await page.getByLabel('Name').inputValue()).toBe('Second');
    expect(await page.getByLabel('Unit price').inputValue()).toBe('');
    expect(await page.getByRole('button').innerText()).toBe('Add product');
  });

  it("says within a phone's view that the server did not answer, and drops the last response", async () => {
    const page = await open('/', { viewport: { width: 320, height: 480 } });
    await submit(page, { Name: 'Saved', 'Unit price': '5' });
    await page.getByText('Added “Saved”.').waitFor();
    await page.route('**/api/products', (route) => route.abort());
    await page.getByLabel('Name').fill('Lost');
    await page.keyboard.press('Enter');
    const box = await page.getByText('The server did not answer.').boundingBox();
    expect(box).toSatisfy(({ y, height }) => y >= 0 && y + height <= 480);
    expect(await page.locator('main').innerText()).not.toMatch(/201 Created|Added/);
  });
});

describe('the server-rendered form', () => {
  it('is drawn again with its messages and what was typed, with no script', async () => {
    const page = await open('/sign-up', { javaScriptEnabled: false });
    const typed = { Name: MARKUP, Email: 'ADA@example.com', 'Date of birth': '1990-02-31' };
    await submit(page, typed);
    await page.locator('#email-errors li').waitFor();
    expect(await shownErrors(page)).toEqual({
      'Email address': 'is already registered',
      'Date of birth (optional, YYYY-MM-DD)': 'must be a valid date, written like 1990-12-31',
      'I accept the terms': 'must be accepted to sign up',
    });
    for (const [label, value] of Object.entries(typed)) {
      expect(await page.getByLabel(label).inputValue()).toBe(value);
    }
    expect(await page.locator('main img, main b').count()).toBe(0);
    expect(await focused(page)).toBe('email');
  });

  it('welcomes a double click, whose first request the browser abandons', async () => {
    const page = await open('/sign-up', { javaScriptEnabled: false });
    await page.route('**/sign-up', async (route) => {
      await route.fetch({ maxRedirects: 0 });
      await route.continue();
    });
    await page.getByLabel('I accept').check();
    await submit(page, { Name: 'Dora', Email: 'dora@example.com' });
    await page.waitForURL('**/sign-up/welcome');
    expect((await (await fetch(`${url}/api/customers`)).text()).match(/dora@/g)).toHaveLength(1);
  });

  it('keeps the language and the tick, and then signs up', async () => {
    const page = await open('/sign-up');
    await page.getByLabel('Language').selectOption('he');
    await page.getByLabel('I accept').check();
    await submit(page, { Name: 'Noa', Email: 'ada@example.com' });
    expect(await page.locator('#email-errors[lang=he][dir=rtl]').innerText()).toBe(
      'הכתובת כבר רשומה',
    );
    expect(await page.getByLabel('Language').inputValue()).toBe('he');
    await submit(page, { Email: 'noa@example.com' });
    await page.waitForURL('**/sign-up/welcome');
    expect(await (await fetch(`${url}/api/customers`)).text()).toContain('noa@example.com');
  });
});

it.each(['/', '/sign-up'])('%s fits a narrow, dark screen with its errors', async (path) => {
  const page = await open(path, { viewport: { width: 320, height: 640 }, colorScheme: 'dark' });
  await submit(page, { Name: 'x'.repeat(200) });
  await page.locator('#name-errors li').waitFor();
  expect(await page.locator('html').evaluate((root) => root.scrollWidth)).toBe(320);
  const background = page
    .locator('body')
    .evaluate((body) => getComputedStyle(body).backgroundColor);
  expect(await background).toBe('rgb(20, 23, 28)');
});
