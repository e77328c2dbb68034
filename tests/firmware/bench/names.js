// A name server, and a responder of multicast DNS, on the bench's network.
import assert from 'node:assert/strict';
import { bytes } from '../../support/wire.js';

export const MDNS_GROUP = '224.0.0.251';

export class Names {
  /** Addresses by name. */
  known = {};
  /** Each question, as the name and whom it was put to. */
  heard = [];

  /** The answer to a datagram, or null: the link keeps quiet about a name that it does not know. */
  answer(route, query) {
    const multicast = route.to === MDNS_GROUP;
    assert.equal(route.port, multicast ? 5353 : 53);
    assert.notEqual(route.fromPort, 5353, 'then the answer would go to the group');
    assert.deepEqual(query.subarray(2, 12), bytes(multicast ? 0 : 1, 0, 0, 1, Buffer.alloc(6)));
    assert.deepEqual([...query.subarray(-5)], [0, 0, 1, 0, 1]);
    const labels = [];
    for (let at = 12; query[at]; at += 1 + query[at])
      labels.push(query.toString('ascii', at + 1, at + 1 + query[at]));
    const name = labels.join('.');
    this.heard.push([name, route.to]);

    const address = this.known[name]?.split('.').map(Number);
    if (!address && multicast) return null;
    const record = address ? [0xc0, 12, 0, 1, 0, 1, 0, 0, 0, 10, 0, 4, ...address] : [];
    const head = [0x84, address ? 0 : 3, 0, 1, 0, address ? 1 : 0];
    return bytes(query.subarray(0, 2), head, query.subarray(8), record);
  }
}
