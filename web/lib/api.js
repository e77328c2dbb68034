// Requests to the server.
import { withQuery } from './router.js';
import { currentToken } from './token.js';
import { waitFor } from './waiting.js';

/** @import { Query } from './router.js' */

/** @param {string} url Below /api/v1. */
export const apiUrl = (url) => `api/v1${url}`;

export class ApiError extends Error {
  /**
   * @param {string} status The API's, or OFFLINE.
   * @param {string} message
   */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

const offline = () => new ApiError('OFFLINE', 'the server cannot be reached');

/** @param {unknown} error */
export function asApiError(error) {
  if (error instanceof ApiError) return error;
  return new ApiError('FAULT', error instanceof Error ? error.message : String(error));
}

/** @returns {Record<string, string>} */
function identity() {
  const token = currentToken();
  return { 'Hubring-Client': 'web', ...(token && { Authorization: `Bearer ${token}` }) };
}

/**
 * @param {number} code
 * @param {string} body
 */
function errorOf(code, body) {
  try {
    const { status, message } = JSON.parse(body).error;
    return new ApiError(status, message);
  } catch {
    // A proxy in front of the server answers in its own way.
    return code >= 500 ? offline() : new ApiError('FAULT', `the server answered ${code}`);
  }
}

/**
 * @template T
 * @param {Promise<T>} transfer
 */
const orOffline = (transfer) => waitFor(transfer).catch(() => Promise.reject(offline()));

/**
 * @param {string} url Below /api/v1.
 * @param {RequestInit} init
 */
export async function request(url, init = {}) {
  const headers = { ...identity(), ...init.headers };
  const response = await orOffline(fetch(apiUrl(url), { ...init, headers, cache: 'no-store' }));
  if (!response.ok) throw errorOf(response.status, await orOffline(response.text()));
  return response;
}

/**
 * @param {string} url
 * @param {RequestInit} [init]
 * @returns {Promise<any>}
 */
export const getJson = async (url, init) => orOffline((await request(url, init)).json());

/**
 * @param {string} method
 * @param {string} url
 * @param {object} [body]
 */
export function send(method, url, body) {
  const headers = { 'Content-Type': 'application/json' };
  return getJson(url, { method, headers, body: body && JSON.stringify(body) });
}

/** @param {string} url */
export async function getFile(url) {
  const response = await request(url);
  /** @param {string} name */
  const header = (name) => decodeURIComponent(response.headers.get(name) ?? '');
  const bytes = new Uint8Array(await orOffline(response.arrayBuffer()));
  return {
    bytes,
    name: header('Hubring-Filename'),
    warning: header('Hubring-Warning'),
    revision: Number(header('Hubring-Revision')),
    basic: header('Hubring-Text') === 'basic',
    characters: header('Hubring-Characters'),
  };
}

/** @param {Response} response One that may be too large for memory. */
export const readBlob = (response) => orOffline(response.blob());

/**
 * Sends a file, through XMLHttpRequest since fetch cannot tell how far an upload has come.
 * @param {{ method: string, path: string, query: Query, body: Blob | FormData }} upload
 * @param {{ sent?: (share: number) => void, received?: (text: string) => void, signal?: AbortSignal }} [watch]
 *   One that nobody watches counts as waiting.
 * @returns {Promise<any>}
 */
export function upload({ method, path, query, body }, { sent, received, signal } = {}) {
  const reply = new Promise((resolve, reject) => {
    const xhr = new XMLHttpRequest();
    xhr.open(method, apiUrl(withQuery(path, query)));
    for (const [name, value] of Object.entries(identity())) xhr.setRequestHeader(name, value);
    xhr.upload.onprogress = ({ loaded, total }) => sent?.(loaded / (total || 1));
    xhr.onprogress = () => received?.(xhr.responseText);
    xhr.onerror = () => reject(new ApiError('OFFLINE', 'the upload broke off'));
    xhr.onabort = () => reject(new ApiError('STOPPED', 'the upload was stopped'));
    if (signal) signal.onabort = () => xhr.abort();
    xhr.onload = () =>
      xhr.status < 300 ? resolve(xhr.responseText) : reject(errorOf(xhr.status, xhr.responseText));
    xhr.send(body);
  });
  return (sent ? reply : waitFor(reply)).then((text) => JSON.parse(text));
}
