/* global document */
import { focusFirstError, showErrors } from './form-errors.js';

const form = document.getElementById('product');
const button = form.querySelector('button');
const language = document.getElementById('language');
const outcome = document.getElementById('outcome');
const rawResponse = document.getElementById('response');

// To some people 1.500 is one and a half, and to others fifteen hundred.
const GROUPED = /^\s*\+?[1-9]\d{0,2}\.\d{3}\s*$/;

/** What was typed for the product whose errors are on view. */
let refused;
let sending = false;
/** The second half of a double click must not send the form that the first has emptied. */
let justSaved = false;

async function listProducts() {
  const { items } = await (await fetch('/api/products?size=10')).json();
  const table = document.getElementById('products');
  table.replaceChildren();
  for (const { name, category, unitPrice, unitsInStock } of items) {
    const row = table.insertRow();
    for (const text of [name, category, unitPrice.toFixed(2), unitsInStock]) {
      row.insertCell().textContent = text;
    }
  }
}

/** The values go as the text that was typed, and the server converts them. */
function toJson(typed) {
  const product = { ...typed };
  for (const name of ['unitPrice', 'unitsInStock']) {
    // The API would read 1.500 as 1.5. It refuses 1,500, in the reader's language.
    if (GROUPED.test(typed[name])) product[name] = typed[name].replace('.', ',');
  }
  return JSON.stringify(product);
}

function showSaved(product, typed) {
  showErrors(form, []);
  outcome.textContent = `Added “${product.name}”.`;
  // What has been typed since the form was sent is for the next product.
  for (const input of form.querySelectorAll('input, textarea')) {
    if (input.value === typed[input.name]) input.value = '';
  }
  justSaved = true;
  setTimeout(() => (justSaved = false), 1000);
  void listProducts();
}

async function post(typed) {
  const response = await fetch('/api/products', {
    method: 'POST',
    headers: { 'Content-Type': 'application/json', 'Accept-Language': language.value },
    body: toJson(typed),
  });
  const body = await response.json();
  rawResponse.textContent = `${response.status} ${response.statusText}\n${JSON.stringify(body, null, 2)}`;
  if (response.ok) return showSaved(body, typed);
  refused = body.errors && typed;
  const errors = body.errors ?? [{ message: body.title }];
  showErrors(form, errors, response.headers.get('Content-Language') ?? 'en');
}

function setSending(value) {
  sending = value;
  form.setAttribute('aria-busy', value);
  button.textContent = value ? 'Saving…' : 'Add product';
}

async function send(typed) {
  if (sending) return;
  setSending(true);
  refused = undefined;
  outcome.textContent = '';
  const asked = language.value;
  await post(typed).catch(() => {
    rawResponse.textContent = 'No response.';
    showErrors(form, [{ message: 'The server did not answer.' }]);
  });
  setSending(false);
  if (refused && language.value !== asked) await send(refused);
}

form.addEventListener('input', () => (justSaved = false));

form.addEventListener('submit', async (event) => {
  event.preventDefault();
  if (sending || justSaved) return;
  await send(Object.fromEntries(new FormData(form)));
  focusFirstError(form);
});

// Sends the refused product and not the form, which may have been corrected and would be saved.
language.addEventListener('change', () => refused && send(refused));

await listProducts();
