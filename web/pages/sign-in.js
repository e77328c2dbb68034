import { asApiError } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { sentence } from '../lib/format.js';
import { redraw } from '../lib/screen.js';
import { session, signIn } from '../lib/session.js';
import { callout, checkbox, field, heading, textInput } from '../parts/controls.js';

/** @param {SubmitEvent} event */
async function onsubmit(event) {
  event.preventDefault();
  const values = new FormData(/** @type {HTMLFormElement} */ (event.target));
  try {
    await signIn(String(values.get('token')).trim(), values.has('remember'));
  } catch (error) {
    session.signInMessage = sentence(asApiError(error).message);
  }
  redraw();
}

export function signInPage() {
  const mounted = (/** @type {HTMLElement} */ input) => input.focus();
  const input = textInput('token', {
    type: 'password',
    autocomplete: 'current-password',
    required: true,
    mounted,
  });
  return h(
    'form.card.sign-in',
    { onsubmit },
    heading('Sign in'),
    h('p', 'This library needs a token.'),
    field('Token', input),
    checkbox('Stay signed in on this device', { name: 'remember' }),
    session.signInMessage && h('div', { role: 'alert' }, callout('danger', session.signInMessage)),
    h('button.button.primary', 'Sign in'),
    h(
      'small',
      "The first token is on the server, beside the library's database, in a file that ends in ",
      h('code', '.admin-token'),
      '. With it, ',
      h('code', 'hubring token'),
      ' makes more.',
    ),
  );
}
