/* global document */
import { focusFirstError, showErrors } from './form-errors.js';

const form = document.getElementById('product');
const language = document.getElementById('language');
const outcome = document.getElementById('outcome');

/** The product whose errors are on view. */
let refused;
let sending = false;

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

function showResponse(response, body) {
  document.getElementById('response').textContent =
    `${response.status} ${response.statusText}\n${JSON.stringify(body, null, 2)}`;
}

async function post(product) {
  const response = await fetch('/api/products', {
    method: 'POST',
    headers: { 'Content-Type': 'application/json', 'Accept-Language': language.value },
    body: JSON.stringify(product),
  });
  const body = await response.json();
  showResponse(response, body);
  refused = body.errors && product;
  if (response.ok) {
    showErrors(form, []);
    outcome.textContent = `Added “${body.name}”.`;
    for (const input of form.querySelectorAll('input, textarea')) input.value = '';
    await listProducts();
  } else {
    const errors = body.errors ?? [{ message: body.title }];
    showErrors(form, errors, response.headers.get('Content-Language') ?? 'en');
  }
}

async function send(product) {
  if (sending) return;
  sending = true;
  outcome.textContent = '';
  const asked = language.value;
  await post(product).catch(() => showErrors(form, [{ message: 'The server did not answer.' }]));
  sending = false;
  if (refused && language.value !== asked) await send(refused);
}

form.addEventListener('submit', async (event) => {
  event.preventDefault();
  // The values go as the text that was typed: the server converts them.
  await send(Object.fromEntries(new FormData(form)));
  focusFirstError(form);
});

// Sends the refused product and not the form, which may have been corrected and would be saved.
language.addEventListener('change', () => refused && send(refused));

await listProducts();
