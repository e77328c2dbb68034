// What a user does to drives and their writers.
import { getJson, send } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { ask } from '../parts/dialog.js';
import { writerOf } from './disks.js';

/**
 * @param {number} id
 * @param {string} client
 */
export function evict(id, client) {
  ask({
    title: `Evict ${client}?`,
    body: () =>
      h(
        'p',
        'It can then write no more until it opens the disk again. A save that is under way is cut short.',
      ),
    action: 'Evict',
    danger: true,
    run: async () => {
      if (writerOf(await getJson(`/disks/${id}`)) !== client)
        throw new Error(`${client} no longer has the disk open for writing`);
      await send('POST', `/disks/${id}/evict`);
    },
  });
}
