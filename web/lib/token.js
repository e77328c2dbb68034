// The token that goes with every request. It is kept for this tab, or for the device.

const TOKEN_KEY = 'hubring-token';
/** Set from a sign-out until the next sign-in, so that a tab which slept through it finds out. */
const SIGNED_OUT_KEY = 'hubring-signed-out';

/** Browsers that are told to keep nothing throw when their storage is touched. */
function storages() {
  try {
    return { tab: sessionStorage, device: localStorage };
  } catch {
    return {};
  }
}

const { tab, device } = storages();
let token = tab?.getItem(TOKEN_KEY) ?? device?.getItem(TOKEN_KEY) ?? '';

export const currentToken = () => token;

/** Whether it outlasts this tab. */
export const isRemembered = () => device?.getItem(TOKEN_KEY) === token;

export function forgetToken() {
  if (isRemembered()) device?.removeItem(TOKEN_KEY);
  tab?.removeItem(TOKEN_KEY);
  token = '';
}

/**
 * @param {string} secret
 * @param {boolean} remember Beyond this tab.
 */
export function keepToken(secret, remember) {
  token = secret;
  device?.removeItem(SIGNED_OUT_KEY);
  device?.removeItem(TOKEN_KEY);
  (remember ? device : tab)?.setItem(TOKEN_KEY, secret);
}

/** The other tabs get a `storage` event. */
export function signOutOtherTabs() {
  device?.removeItem(TOKEN_KEY);
  device?.setItem(SIGNED_OUT_KEY, new Date().toISOString());
}

export const signedOutElsewhere = () => token !== '' && !!device?.getItem(SIGNED_OUT_KEY);
