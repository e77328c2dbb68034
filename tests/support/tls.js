// A club's server: TLS with a CA of its own, tokens, and no TCP port.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request } from 'node:https';
import { buffer } from 'node:stream/consumers';
import WebSocket from 'ws';
import { connect } from '../../clients/js/src/index.js';
import { Daemon, execute } from './daemon.js';

const NEW_KEY = '-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes';

export class SecureDaemon extends Daemon {
  /** Emulators and mounts, which end before it does. */
  children = [];
  ca = this.path('ca.pem');
  tcpPort = 'off';

  /** One that has its certificate, and has not been started. */
  static async prepare(t, settings = {}) {
    const daemon = Object.assign(new SecureDaemon(), settings);
    t.after(() => daemon.dispose());
    await daemon.#openssl(`req -x509 ${NEW_KEY} -subj /CN=club -keyout ca.key -out ca.pem`);
    await daemon.certify();
    return daemon;
  }

  static async start(t, settings) {
    const daemon = await SecureDaemon.prepare(t, settings);
    await daemon.start();
    daemon.token = daemon.adminToken;
    return daemon;
  }

  async #openssl(line) {
    const { status, stderr } = await execute('openssl', line.split(' '), { cwd: this.folder });
    assert.equal(status, 0, stderr);
  }

  /** Makes the certificate that the next start will use. */
  async certify({ name = 'IP:127.0.0.1', days = 1, selfSigned = false } = {}) {
    const subject = `${NEW_KEY} -subj /CN=server -addext subjectAltName=${name} -keyout key.pem`;
    const signer = selfSigned ? '-key key.pem' : '-CA ca.pem -CAkey ca.key';
    await this.#openssl(`req ${subject} -out request.pem`);
    await this.#openssl(
      `x509 -req -in request.pem -copy_extensions copy ${signer} -days ${days} -out cert.pem`,
    );
    const files = ['--tls-cert', this.path('cert.pem'), '--tls-key', this.path('key.pem')];
    this.args = ['--require-token', ...files];
  }

  async start() {
    this.port = this.tcpPort;
    await super.start();
    this.url = `https://127.0.0.1:${this.httpPort}`;
  }

  async restartWith(certificate) {
    await this.stop();
    await this.certify(certificate);
    await this.start();
  }

  async dispose() {
    try {
      for (const child of this.children.reverse()) await child.quit();
    } finally {
      await super.dispose();
    }
  }

  get env() {
    return { ...super.env, HUBRING_CA: this.ca };
  }

  /** The same server, as the holder of another token uses it. */
  as(token) {
    return Object.create(this, { token: { value: token } });
  }

  /** Node's own fetch cannot be given a CA. */
  async fetch(method, path, body) {
    const json = body !== undefined && !(body instanceof Uint8Array);
    const headers = { authorization: `Bearer ${this.token}` };
    const options = { method, headers, ca: readFileSync(this.ca), agent: false };
    const sent = request(`${this.url}/api/v1${path}`, options);
    const [reply] = await once(sent.end(json ? JSON.stringify(body) : body), 'response');
    return new Response(await buffer(reply), { status: reply.statusCode, headers: reply.headers });
  }

  /** The JavaScript client, over WSS. */
  async connect(t, name, token = this.token) {
    const ca = readFileSync(this.ca);
    class Socket extends WebSocket {
      constructor(url, protocol) {
        super(url, protocol, { ca });
      }
    }
    const client = await connect(this.url, { name, token, WebSocket: Socket });
    t.after(() => client.destroy());
    return client;
  }
}
