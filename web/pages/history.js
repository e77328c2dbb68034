// A disk's episodes, and one of them in full. Its address is `#/disks/ID/history?at=REVISION`.
import { use, useList } from '../lib/cache.js';
import { h } from '../lib/dom.js';
import { addressWith, route } from '../lib/router.js';
import { loaded, pageLimit, showMore, timeAgo } from '../parts/controls.js';
import { episodeTitle, episodeView, snapshotBadge } from '../parts/episode.js';
import { kindIcon } from '../parts/icons.js';
import { actorLabel } from '../parts/members.js';

/** @import { Disk } from '../types/disks.js' */
/** @import { Episode } from '../types/history.js' */

/**
 * @param {Episode} episode
 * @param {boolean} chosen
 */
function entry(episode, chosen) {
  const link = {
    href: addressWith({ at: episode.first, revision: null }),
    'aria-current': chosen ? 'true' : null,
  };
  return h(
    'li',
    { key: episode.first, class: `kind-${episode.kind}` },
    h(
      'a',
      link,
      h('span.mark', kindIcon(episode.kind)),
      h(
        'span.subject',
        h('span.title', episodeTitle(episode)),
        h('span.muted', actorLabel(episode), ' · ', timeAgo(episode.ended)),
        episode.snapshots.map(snapshotBadge),
      ),
    ),
  );
}

/**
 * An episode that is older than those in the list.
 * @param {Disk} disk
 * @param {number} revision
 */
const olderEpisode = (disk, revision) =>
  loaded(use(`/disks/${disk.id}/episode`, { revision }), ({ episode }) =>
    episodeView(disk, episode),
  );

/** @param {Disk} disk */
export function historyTab(disk) {
  const at = Math.max(Math.floor(Number(route().query.at)), 0) || null;
  const path = `/disks/${disk.id}/log`;
  const known = useList(path, { limit: pageLimit() }, { field: 'episodes', slot: path });
  return loaded(known, (list) => {
    /** @type {Episode[]} */
    const episodes = list.items;
    const chosen = at ? episodes.find(({ first, last }) => first <= at && at <= last) : episodes[0];
    return h(
      'div.history',
      { class: at && 'chosen' },
      h(
        'nav.card.episodes',
        { 'aria-label': 'Episodes' },
        h(
          'ol',
          episodes.map((episode) => entry(episode, episode === chosen)),
        ),
        showMore(list),
      ),
      chosen ? episodeView(disk, chosen) : at && olderEpisode(disk, at),
    );
  });
}
