import type { Errors } from 'express-databinder';
import { messages } from '../messages/index';
import { html, type Html } from './html';
import { layout } from './layout';

/** A form that was sent and refused. */
interface Attempt {
  result: Errors;
  /** The messages by field, from `messagesFor`. */
  errors: Partial<Record<string, string[]>>;
  /** The language of the messages. */
  language?: string;
}

const FIELDS = ['name', 'email', 'birthDate', 'acceptsTerms'];

/** The attributes that tie an input to its label and its messages. */
function state(name: string, attempt?: Attempt): Html {
  const firstInvalid = FIELDS.find((field) => attempt?.errors[field]);
  return html`id="${name}" name="${name}" aria-describedby="${name}-errors"
  ${attempt?.errors[name] && html`aria-invalid="true"`} ${name === firstInvalid ? 'autofocus' : ''}`;
}

function errorList(name: string, texts: string[] = [], language = 'en'): Html {
  const dir = /^(ar|fa|he)\b/.test(language) ? 'rtl' : 'ltr';
  const items = texts.map((text) => html`<li>${text}</li>`);
  return html`<ul id="${name}-errors" class="errors" lang="${language}" dir="${dir}">
    ${items}
  </ul>`;
}

function textField(name: string, label: string, autocomplete: string, attempt?: Attempt): Html {
  // getFieldValue also has the text that could not be converted, such as 31 February.
  const typed = attempt?.result.getFieldValue(name);
  return html`<div class="field">
    <label for="${name}">${label}</label>
    <input ${state(name, attempt)} value="${typed}" autocomplete="${autocomplete}" dir="auto" />
    ${errorList(name, attempt?.errors[name], attempt?.language)}
  </div>`;
}

function languageOption(language: string, chosen = 'en'): Html {
  const name = new Intl.DisplayNames(language, { type: 'language' }).of(language);
  const selected = language === chosen ? 'selected' : '';
  return html`<option value="${language}" lang="${language}" ${selected}>${name}</option>`;
}

/** The sign-up form: empty, or with the values and messages of a refused attempt. */
export function signUpPage(formId: string | undefined, attempt?: Attempt): Html {
  const { result, errors = {}, language } = attempt ?? {};
  const ticked = result?.getRawFieldValue('acceptsTerms') ? 'checked' : '';
  // No message may get lost for want of an input to stand beside.
  const others = Object.entries(errors)
    .filter(([name]) => !FIELDS.includes(name))
    .flatMap(([name, texts = []]) => texts.map((text) => `${name} ${text}`.trim()));
  return layout(
    attempt ? 'Error: Sign up' : 'Sign up',
    html`<form class="card" method="post" action="/sign-up" novalidate>
      <h1>Sign up</h1>
      ${formId && html`<input type="hidden" name="formId" value="${formId}" />`}
      <p class="hint">The server draws this form, with no script. ada@example.com is taken.</p>
      ${errorList('form', others, language)} ${textField('name', 'Name', 'name', attempt)}
      ${textField('email', 'Email address', 'email', attempt)}
      ${textField('birthDate', 'Date of birth (optional, YYYY-MM-DD)', 'bday', attempt)}
      <div class="field">
        <label class="check">
          <input type="checkbox" ${state('acceptsTerms', attempt)} ${ticked} />
          I accept the terms
        </label>
        ${errorList('acceptsTerms', errors.acceptsTerms, language)}
      </div>
      <div class="actions">
        <div>
          <label for="language">Language of messages</label>
          <select id="language" name="language">
            ${Object.keys(messages).map((option) => languageOption(option, language))}
          </select>
        </div>
        <button>Sign up</button>
      </div>
    </form>`,
  );
}

/** The page after a sign-up. */
export function welcomePage(): Html {
  return layout(
    'Welcome',
    html`<div class="card">
      <h1>Welcome</h1>
      <p>You are in the <a href="/api/customers">list of customers</a>.</p>
    </div>`,
  );
}
