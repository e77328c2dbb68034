// HTTP at a lower level than fetch allows: any bytes, any headers, and the event stream.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect } from 'node:net';

/** A bare connection to the HTTP port. `text` is what has come, and `closed` gives all of it. */
export async function dial(daemon) {
  const socket = connect({ host: '127.0.0.1', port: daemon.httpPort });
  const line = { socket, text: '', send: (data) => socket.write(data) };
  socket.on('data', (chunk) => (line.text += chunk.toString('latin1'))).on('error', () => {});
  line.closed = new Promise((done) => socket.on('close', () => done(line.text)));
  await once(socket, 'connect');
  return line;
}

/** The head of a request. A header that is null is left out. */
export function head(method, path, headers = {}) {
  const lines = Object.entries({ Host: 'localhost', ...headers })
    .filter(([, value]) => value !== null)
    .map(([name, value]) => `${name}: ${value}\r\n`);
  return `${method} ${path} HTTP/1.1\r\n${lines.join('')}\r\n`;
}

export function parseResponse(text) {
  const end = text.indexOf('\r\n\r\n');
  const [first, ...lines] = text.slice(0, end).split('\r\n');
  const headers = Object.fromEntries(
    lines.map((line) => /^(.*?): (.*)$/.exec(line)).map(([, k, v]) => [k.toLowerCase(), v]),
  );
  const body = Buffer.from(text.slice(end + 4), 'latin1').toString();
  const code = Number(first.split(' ')[1]);
  return { code, headers, body, error: code >= 400 ? JSON.parse(body).error : null };
}

/** Sends one request as it is given, and waits for the response's end. */
export async function ask(daemon, method, path, headers = {}, body = '') {
  const line = await dial(daemon);
  line.send(head(method, path, { Connection: 'close', ...headers }) + body);
  const whole = () => /\r\n\r\n.*\n$/s.test(line.text) && line.socket.destroy();
  line.socket.on('data', () => /^HTTP\/1.1 [45]/.test(line.text) && whole());
  return parseResponse(await line.closed);
}

/** Asserts that a fetch was refused in the one shape of errors, and gives the message. */
export async function refused(pending, code, status, message = /./) {
  const response = await pending;
  const text = await response.text();
  assert.equal(response.status, code, text);
  assert.equal(response.headers.get('content-type'), 'application/json');
  const { error, ...rest } = JSON.parse(text);
  assert.deepEqual([Object.keys(error), rest], [['status', 'message'], {}]);
  assert.equal(error.status, status);
  assert.match(error.message, message);
  return error.message;
}

/** Opens the event stream. `events` fills, `ended` settles when the server ends it. */
export async function listen(daemon, headers) {
  const response = await daemon.fetch('GET', '/events', undefined, headers);
  assert.equal(response.status, 200);
  assert.equal(response.headers.get('content-type'), 'text/event-stream');
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  const events = [];
  const read = async () => {
    for (let text = '', part; !(part = await reader.read()).done;) {
      const blocks = (text + part.value).split('\n\n');
      text = blocks.pop();
      for (const block of blocks) if (block !== ':') events.push(JSON.parse(block.slice(6)));
    }
  };
  return { events, ended: read(), close: () => reader.cancel() };
}

export const bearer = (secret) => (secret ? { authorization: `Bearer ${secret}` } : {});
