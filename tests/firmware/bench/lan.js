// The network beyond the W5500: a DHCP server, name servers, and a way from SERVER to a port on loopback.
import assert from 'node:assert/strict';
import { connect } from 'node:net';
import { bytes } from '../../support/wire.js';
import { MS, SECOND } from './chip.js';
import { Names } from './names.js';

export const [ROUTER, SERVER] = ['192.0.2.1', '192.0.2.10'];
const COOKIE = Buffer.from([99, 130, 83, 99]);
const TYPES = { 1: 'DISCOVER', 3: 'REQUEST', 4: 'DECLINE' };
const DISCARD = 9;
const [OFFER, ACK, NAK] = [2, 5, 6];

const octets = (address) => address.split('.').map(Number);

function parseDhcp(message) {
  assert.ok(message.length >= 300 && message.subarray(236, 240).equals(COOKIE));
  assert.deepEqual([...message.subarray(0, 4)], [1, 1, 6, 0]);
  const options = {};
  for (let at = 240; message[at] !== 255; at += 2 + message[at + 1])
    options[message[at]] = message.subarray(at + 2, at + 2 + message[at + 1]);
  return {
    type: TYPES[options[53][0]],
    own: message.subarray(12, 16).join('.'),
    requested: options[50]?.join('.'),
    server: options[54]?.join('.'),
    name: options[12]?.toString(),
  };
}

/** One TCP connection. Both directions take the network's delay, in order. */
class Connection {
  #closed = false;
  #queue = [];

  constructor(lan, port, events) {
    this.lan = lan;
    let next = events.failed;
    const arrive = (action) => {
      this.awaited = false;
      this.#later(action);
    };
    this.awaited = true;
    this.socket = connect({ host: '127.0.0.1', port, noDelay: true })
      .on('connect', () => ((next = events.ended), arrive(events.connected)))
      .on('data', (data) => arrive(() => events.received(data)))
      .on('close', () => arrive(next))
      .on('error', () => {});
  }

  #later(action) {
    this.#queue.push(action);
    this.lan.chip.after(this.lan.delay, () => {
      const oldest = this.#queue.shift();
      if (!this.#closed && this.lan.carries) oldest();
    });
  }

  send(data) {
    this.lan.sent.push(data);
    this.#later(() => {
      this.awaited = !this.socket.destroyed;
      this.socket.write(data);
    });
  }

  /** A W5500 says nothing as it closes, so the server learns of it only over a working network. */
  close() {
    this.#closed = true;
    this.awaited = false;
    if (this.lan.carries) this.socket.destroy();
  }
}

export class Lan {
  plugged = true;
  /** The cable is in, but every TCP packet is lost. */
  broken = false;
  /** Each way. */
  delay = 0.1 * MS;
  dhcp = { answers: true, address: '192.0.2.77', lease: 3600, heard: [] };
  names = new Names();
  /** Where the server is. */
  server = SERVER;
  /** The addresses of other hosts. */
  neighbours = [];
  /** All that has gone over TCP to the server. */
  sent = [];
  /** The route and the time of each attempt to connect. */
  attempts = [];
  #connections = [];

  /** `port` is the only one that it will connect to. It disposes of the network `before` too. */
  constructor(chip, port, before) {
    Object.assign(this, { chip, port, before });
  }

  get carries() {
    return this.plugged && !this.broken;
  }

  /** True while the real server, which runs on wall time, owes an answer. */
  get awaited() {
    return this.#connections.some((connection) => connection.awaited);
  }

  connect(route, events) {
    assert.deepEqual([route.port, [SERVER, this.server].includes(route.to)], [this.port, true]);
    assert.notEqual(route.from, '0.0.0.0');
    this.attempts.push({ ...route, time: this.chip.now });
    if (!this.carries || route.to !== this.server) {
      const timeout = this.chip.clock.createAlarm(events.failed);
      timeout.schedule(1.8 * SECOND);
      return { close: () => timeout.cancel() };
    }
    this.#connections.push(new Connection(this, this.port, events));
    return this.#connections.at(-1);
  }

  /** False if no host answers ARP for it, so that it cannot be sent. */
  datagram(route, message, answer) {
    if (route.port === DISCARD) {
      assert.equal(route.from, '0.0.0.0', 'a probe must not claim the address');
      return this.neighbours.includes(route.to);
    }
    if (route.fromPort === 68) this.#takeDhcp(route, message, answer);
    else this.#takeQuestion(route, message, answer);
    return true;
  }

  #takeQuestion(route, message, answer) {
    const reply = this.names.answer(route, message);
    if (reply && this.plugged) this.chip.after(MS, () => answer(ROUTER, route.port, reply));
  }

  #takeDhcp(route, message, answer) {
    assert.deepEqual([route.fromPort, route.port], [68, 67]);
    assert.deepEqual(message.subarray(28, 34), route.mac);
    const request = { ...parseDhcp(message), to: route.to, time: this.chip.now };
    assert.equal(route.from, request.own);
    this.dhcp.heard.push(request);
    if (this.plugged && this.dhcp.answers && request.type !== 'DECLINE')
      this.chip.after(MS, () => answer(ROUTER, 67, this.#dhcpReply(request, message)));
  }

  #dhcpReply({ type, own, requested = own }, message) {
    const { address, lease } = this.dhcp;
    const head = Buffer.from(message.subarray(0, 240));
    head[0] = 2;
    head.set(octets(address), 16);
    const answer = type === 'DISCOVER' ? OFFER : requested === address ? ACK : NAK;
    const seconds = [lease >> 24, lease >> 16, lease >> 8, lease];
    const network = [1, 4, 255, 255, 255, 0, 0, 3, 4, ...octets(ROUTER), 6, 4, ...octets(ROUTER)];
    return bytes(head, [53, 1, answer, 54, 4], octets(ROUTER), [51, 4], seconds, network, 255);
  }

  dispose() {
    this.before?.dispose();
    for (const connection of this.#connections) connection.socket.destroy();
  }
}
