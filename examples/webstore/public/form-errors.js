/* global document */

/**
 * Shows each error of a 400 in the list `<name>-errors` of its input, and all others in
 * `form-errors`. An empty list clears them.
 */
export function showErrors(form, errors, language = 'en') {
  for (const input of form.elements) input.removeAttribute('aria-invalid');
  for (const list of form.querySelectorAll('.errors')) {
    list.replaceChildren();
    list.lang = language;
    list.dir = /^(ar|fa|he)\b/.test(language) ? 'rtl' : 'ltr';
  }
  for (const { field = '', message } of errors) {
    const input = form.elements.namedItem(field);
    const item = document.createElement('li');
    // Never innerHTML: a message can quote what was typed.
    item.textContent = input ? message : `${field} ${message}`.trim();
    document.getElementById(`${input ? field : 'form'}-errors`).append(item);
    input?.setAttribute('aria-invalid', 'true');
  }
}

/** Brings the first error into view. The focus makes a screen reader read an input's messages. */
export function focusFirstError(form) {
  form.querySelector('#form-errors li')?.scrollIntoView({ block: 'center' });
  form.querySelector('[aria-invalid]')?.focus();
}
