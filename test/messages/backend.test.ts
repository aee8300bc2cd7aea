import { body, createMessageSource, Validator } from 'express-databinder';
import { createInstance, type InitOptions } from 'i18next';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { dto } from '../support/dto';
import { serve } from '../support/http';

type Done = (error: unknown, texts?: unknown) => void;

/** An instance whose backend has English, and leaves every other language to `readOther`. */
async function instance(readOther: (done: Done, namespace: string) => void, options?: InitOptions) {
  const read = (language: string, namespace: string, done: Done) =>
    language === 'en' ? done(null, { taken: 'is taken' }) : readOther(done, namespace);
  const i18n = createInstance().use({ type: 'backend', init() {}, read });
  await i18n.init({ lng: 'en', fallbackLng: 'en', ...options });
  return i18n;
}

afterEach(() => void vi.useRealTimers());

describe('a backend', () => {
  it.each<[string, (done: Done) => void]>([
    ['asks for a retry', (done) => done(new Error('down'), true)],
    ['fails for good', (done) => done(new Error('down'), false)],
    [
      'throws',
      () => {
        throw new Error('down');
      },
    ],
  ])('that %s once is asked again by the next request', async (_, fail) => {
    const read = vi
      .fn((done: Done) => done(null, { taken: 'er tekið' }))
      .mockImplementationOnce(fail);
    const i18n = await instance(read);
    const failed = vi.fn();
    i18n.on('failedLoading', failed);
    const User = dto({ name: String });
    const taken = Validator.forInstanceOf(User, (_user, errors) => errors.reject('taken'));
    const client = serve((app) => app.post('/', body(User, { validators: [taken] })), { i18n });
    const ask = async () =>
      (await client.post('/').set('Accept-Language', 'is').send({})).body.errors[0].message;
    expect([await ask(), await ask(), await ask()]).toEqual(['is taken', 'er tekið', 'er tekið']);
    expect([read.mock.calls.length, failed.mock.calls.length]).toEqual([2, 1]);
  });

  it('that hangs holds up an answer for less than a second, and may still deliver', async () => {
    const waiting: Done[] = [];
    const source = createMessageSource({ i18n: await instance((done) => waiting.push(done)) });
    vi.useFakeTimers();
    const answered = vi.fn();
    void source.loadLanguage('is, ga, mt').then(answered);
    await vi.advanceTimersByTimeAsync(999);
    expect(answered).toHaveBeenCalledWith('en');
    waiting[0]?.(null, { taken: 'er tekið' });
    expect(source.getMessage('taken', null, 'is')).toBe('er tekið');
  });

  it('that keeps failing is asked ever more rarely, until it recovers', async () => {
    const read = vi.fn((done: Done) => done(new Error('down'), true));
    const source = createMessageSource({ i18n: await instance(read) });
    vi.useFakeTimers();
    for (let request = 0; request < 600; request++) {
      await source.loadLanguage('is');
      await vi.advanceTimersByTimeAsync(100);
    }
    expect(read.mock.calls.length).toBeLessThan(12);
    read.mockImplementation((done) => done(null, { taken: 'er tekið' }));
    await vi.advanceTimersByTimeAsync(30_000);
    expect(await source.loadLanguage('is')).toBe('is');
  });

  it('gives the other namespaces too, from which a message may nest', async () => {
    const texts: Record<string, object> = {
      errors: { taken: '$t(common:no)' },
      common: { no: 'nei' },
    };
    const i18n = await instance((done, name) => done(null, texts[name]), {
      ns: ['errors', 'common'],
    });
    const source = createMessageSource({ i18n });
    expect(source.getMessage('taken', null, await source.loadLanguage('is'))).toBe('nei');
  });
});
