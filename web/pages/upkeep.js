// Backing up, verifying and pruning the library. Its address is `#/upkeep`.
import { backUp, jobs, prune, verify } from '../actions/upkeep.js';
import { h } from '../lib/dom.js';
import { count, number, sentence, size } from '../lib/format.js';
import { hasMembers } from '../lib/rights.js';
import { adminFrame } from '../parts/admin-frame.js';
import { button, callout, diskLink, facts, loaded, userText } from '../parts/controls.js';
import { copyField } from '../parts/copy-field.js';
import { icon } from '../parts/icons.js';

/** @import { Job } from '../actions/upkeep.js' */
/** @import { Child } from '../lib/dom.js' */
/** @import { Backup, Verdict } from '../types/upkeep.js' */

const SHOWN_FLAWS = 100;

/** @type {(title: string, action: Child, purpose: string, ...content: Child[]) => Child} */
const card = (title, action, purpose, ...content) =>
  h(
    'section.card',
    { key: title, 'aria-label': title },
    h('div.card-head', h('h2', title), action),
    h('div.job', h('p.muted', purpose), ...content),
  );

/**
 * @template T
 * @param {Job<T>} job
 * @param {(result: T) => Child} view
 */
const outcome = (job, view) =>
  h(
    'div.outcome',
    { role: 'status' },
    job.busy
      ? h('p.actions', h('span.spinner'), 'Working…')
      : (job.data || job.error) && loaded(job, view),
  );

/** @param {Backup} backup */
const backupView = ({ name, size: bytes, sha256, counts, forced }) => [
  forced
    ? callout('warning', `Downloaded ${name}, with the damage. Keep your older backups.`)
    : h('p.check-result', icon('check'), `Downloaded ${name}`),
  facts({
    Size: size(bytes),
    Disks: counts && number(counts.disks),
    Revisions: counts && number(counts.revisions),
    Snapshots: counts && number(counts.snapshots),
    Tokens: hasMembers() && counts && number(counts.tokens),
    'SHA-256': h('span.mono.hash', sha256),
  }),
  copyField('Check the copy, with no server', `hubring verify ${name} --sha256 ${sha256}`),
  h(
    'small',
    forced
      ? [
          'A restore refuses it. To look into it, serve a copy: ',
          h('code', 'hubringd --db COPY --port 0 --http-port 0'),
        ]
      : ['To restore it, stop the server and run ', h('code', `hubringd --restore ${name}`)],
    '.',
  ),
];

/** @param {Verdict['flaws'][number]} flaw */
const flawItem = ({ disk, name, revision, message }) =>
  h(
    'li',
    disk && [diskLink(disk, name ?? `Disk ${disk}`), revision && `, revision ${revision}`, ': '],
    userText(sentence(message)),
  );

/** @param {Verdict} verdict */
function verdictView({ disks, revisions, flaws }) {
  const checked = `${count(disks, 'disk')} and ${count(revisions, 'revision')}`;
  if (flaws.length === 0) return h('p.check-result', icon('check'), `No flaws in ${checked}`);
  return [
    callout('danger', `${count(flaws.length, 'flaw')} in ${checked}.`),
    h('ul', { 'aria-label': 'Flaws' }, flaws.slice(0, SHOWN_FLAWS).map(flawItem)),
    flaws.length > SHOWN_FLAWS && h('p.muted', `and ${number(flaws.length - SHOWN_FLAWS)} more`),
  ];
}

const cards = () => [
  card(
    'Backup',
    button('Download a backup', () => backUp(false), { look: 'small' }),
    'The whole library and its history in one file, verified first. Clients can go on writing meanwhile.',
    outcome(jobs.backup, backupView),
    jobs.backup.error?.status === 'IO_ERROR' &&
      h(
        'div.actions',
        button('Copy the damaged library anyway', () => backUp(true)),
      ),
  ),
  card(
    'Verify',
    button('Verify now', verify, { look: 'small' }),
    'Checks the database, and the checksums of all history.',
    outcome(jobs.verify, verdictView),
  ),
  card(
    'Prune',
    button('Prune…', prune, { look: 'small' }),
    'Thins old history. It keeps the last days, the end of each episode, every snapshot and the state before each wipe.',
  ),
];

export const upkeepPage = () => adminFrame(cards);
