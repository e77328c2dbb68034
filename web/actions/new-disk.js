// Making a blank disk.
import { send } from '../lib/api.js';
import { diskAddress, go } from '../lib/router.js';
import { session } from '../lib/session.js';
import { field, select, textInput } from '../parts/controls.js';
import { ask } from '../parts/dialog.js';
import { nameField } from './disks.js';

/** @param {string} chosen */
function blankFields(chosen) {
  const offered = session.systems.systems.filter(({ geometries }) => geometries.length > 0);
  const { geometries } = offered.find(({ name }) => name === chosen) ?? offered[0];
  const kinds = select(
    { name: 'system' },
    offered.map(({ name, title }) => [name, title]),
  );
  const shapes = select(
    { name: 'geometry', key: chosen },
    geometries.map(({ name, description }) => [name, description]),
  );
  const hint = 'The name on the disk itself, if its DOS keeps one. By default from the name.';
  return [
    field('System', kinds),
    field('Geometry', shapes),
    field('Volume', textInput('volume'), hint),
  ];
}

/** @param {string} folder */
export function newDisk(folder) {
  ask({
    title: 'New blank disk',
    body: ({ system }) => [nameField(''), blankFields(system)],
    action: 'Make disk',
    run: async (values) =>
      go(
        diskAddress(
          (await send('POST', '/disks', { ...values, volume: values.volume || undefined, folder }))
            .id,
        ),
      ),
  });
}
