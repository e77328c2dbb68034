// Who the user is, and the stream of changes that keeps every page live.
import { ApiError, asApiError, getJson, request } from './api.js';
import { clearCache, invalidate } from './cache.js';
import { sentence } from './format.js';
import { redraw } from './screen.js';
import {
  currentToken,
  forgetToken,
  keepToken,
  signedOutElsewhere,
  signOutOtherTabs,
} from './token.js';

/** @import { Role, Systems, Whoami } from '../types/session.js' */

const ROLES = ['read', 'write', 'admin'];
const RETRY_MS = 1000;
/** The server says something every 15 s. */
const SILENCE_MS = 40_000;

export const session = {
  /** @type {Whoami | null} */
  me: null,
  /** @type {Systems} */
  systems: { systems: [], containers: [] },
  needsToken: false,
  /** @type {ApiError | null} Why the pages are not live. */
  connectionError: null,
  /** Why a token is asked for again. */
  signInMessage: '',
};

/** Fires `connected` when the pages become live, and `ended` when the user is signed out. */
export const sessionEvents = new EventTarget();

let current = new AbortController();

/** @param {Role} role */
export const may = (role) => ROLES.indexOf(session.me?.role ?? '') >= ROLES.indexOf(role);

/**
 * Reads the stream until it ends. EventSource would not do: it cannot send the token.
 * @param {ReadableStream<Uint8Array>} body
 */
async function readEvents(body) {
  const [reader, decoder] = [body.getReader(), new TextDecoder()];
  const giveUp = () => {
    session.connectionError = new ApiError('OFFLINE', 'the server is silent');
    redraw();
    reader.cancel();
  };
  for (let text = ''; ;) {
    const timer = setTimeout(giveUp, SILENCE_MS);
    const { value } = await reader.read().catch(() => ({ value: undefined }));
    clearTimeout(timer);
    if (!value) return;
    const lines = (text + decoder.decode(value, { stream: true })).split('\n');
    text = lines.pop() ?? '';
    for (const line of lines) if (line.startsWith('data:')) invalidate(JSON.parse(line.slice(5)));
  }
}

/** @param {AbortSignal} signal */
async function listen(signal) {
  const ask = (/** @type {string} */ path) => getJson(path, { signal });
  // One after the other, so that a bad token is refused, and recorded, only once.
  [session.me, session.systems] = [await ask('/whoami'), await ask('/systems')];
  redraw();
  // A browser has only six connections to a server, so tabs that nobody sees give theirs up.
  if (document.hidden) return current.abort();
  const { body } = await request('/events', { signal });
  session.connectionError = null;
  sessionEvents.dispatchEvent(new Event('connected'));
  if (body) await readEvents(body);
  await ask('/whoami'); // tells why it ended, if there is a reason
}

/** Starts afresh, and then keeps trying until the server asks for a token. */
export async function connect() {
  if (signedOutElsewhere()) endSession();
  current.abort();
  const { signal } = (current = new AbortController());
  while (!signal.aborted && !session.needsToken) {
    try {
      await listen(signal);
    } catch (thrown) {
      if (signal.aborted) return;
      const error = asApiError(thrown);
      if (error.status === 'NO_TOKEN')
        return endSession(
          currentToken() && `The server no longer takes your token. ${sentence(error.message)}`,
        );
      session.connectionError = error;
      redraw();
    }
    await new Promise((resume) => setTimeout(resume, RETRY_MS));
  }
}

/**
 * @param {string} secret
 * @param {boolean} remember
 */
export async function signIn(secret, remember) {
  if (!/^[!-~]+$/.test(secret))
    throw new ApiError('NO_TOKEN', 'a token is one word of plain letters and digits');
  await getJson('/whoami', { headers: { Authorization: `Bearer ${secret}` } });
  keepToken(secret, remember);
  Object.assign(session, { needsToken: false, signInMessage: '' });
  connect();
}

function endSession(signInMessage = '') {
  current.abort();
  forgetToken();
  clearCache();
  Object.assign(session, { me: null, needsToken: true, connectionError: null, signInMessage });
  sessionEvents.dispatchEvent(new Event('ended'));
  redraw();
}

export function signOut() {
  signOutOtherTabs();
  endSession();
}

addEventListener('storage', () => signedOutElsewhere() && endSession());
