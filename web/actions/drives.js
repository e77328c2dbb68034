// What a user does to drives and their writers.
import { getJson, send } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { withQuery } from '../lib/router.js';
import { field, textInput, userText } from '../parts/controls.js';
import { ask } from '../parts/dialog.js';
import { diskPicker, pickedDisk } from '../parts/disk-picker.js';
import { actorWords } from '../parts/members.js';
import { attempt } from '../parts/notices.js';

/** @import { Drive, Drives, User } from '../types/drives.js' */

/** @param {User} writer */
export function evict(writer) {
  const [{ disk: id, client }, who] = [writer, actorWords(writer)];
  // The connection that writes as the question is put: a later one is spared.
  const seen = getJson(`/disks/${id}`).catch(() => ({}));
  ask({
    title: `Evict ${who}?`,
    body: () =>
      h(
        'p',
        'It can then write no more until it opens the disk again, or for a bridge until you insert the disk again. A save that is under way is cut short.',
      ),
    action: 'Evict',
    danger: true,
    run: async () => {
      const expected = { if_client: client, if_connection: (await seen).writer_connection };
      await send('POST', `/disks/${id}/evict`, expected).catch((error) => {
        if (error.status !== 'STALE' && error.status !== 'NOT_FOUND') throw error;
        throw new Error(`${who} no longer has the disk open for writing, or has connected again`);
      });
    },
  });
}

/** @param {Drive} drive */
const driveUrl = ({ client, unit, disk }) =>
  withQuery('/drives', { client, unit, if_disk: disk ?? 0 });

/** @param {Drive} drive */
export const eject = (drive) => attempt(driveUrl(drive), () => send('PUT', driveUrl(drive)));

/** @param {Drive} drive */
export const forgetDrive = (drive) =>
  attempt(driveUrl(drive), () => send('DELETE', driveUrl(drive)));

const driveFields = () =>
  h(
    'div.field-row',
    field('Client', textInput('client', { required: true }), 'The name that it connects with.'),
    field(
      'Unit',
      textInput('unit', { type: 'number', min: 1, max: 255, value: 1, required: true }),
    ),
  );

/**
 * Asks first if the unit holds a disk that the user has not been shown.
 * @param {{ client?: string, unit: number, disk: number }} change
 * @param {number | null} [shown]
 */
async function setDrive(change, shown) {
  /** @type {Drives} */
  const { drives } = await getJson('/drives');
  const now = drives.find(({ client, unit }) => client === change.client && unit === change.unit);
  if (!now?.disk || now.disk === shown || now.disk === change.disk)
    return send('PUT', '/drives', { ...change, if_disk: now?.disk ?? 0 });
  ask({
    title: `Unit ${now.unit} of ${now.client} is in use`,
    body: () => h('p', 'It holds ', h('strong', userText(now.disk_name)), '. Swap that disk out?'),
    action: 'Swap',
    run: () => setDrive(change, now.disk),
  });
}

/** @param {Drive} [drive] Without one, the user names it. */
export function insertDisk(drive) {
  ask({
    title: drive ? `Insert into unit ${drive.unit} of ${drive.client}` : 'Add a drive',
    body: ({ text }) => [!drive && driveFields(), diskPicker({ text })],
    action: 'Insert',
    run: (values) => {
      const { client, unit } = drive ?? values;
      return setDrive({ client, unit: Number(unit), disk: pickedDisk(values) }, drive?.disk);
    },
  });
}
