// Several files as a form, as browsers and curl -F send them.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Daemon } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';

test('a form is one revision, and only the route for several files takes one', async (t) => {
  const daemon = await Daemon.start(t);
  const { id } = await daemon.api('POST', '/disks', { name: 'ti', system: 'ti99' });
  const put = async (route, files) => {
    const body = new FormData();
    for (const [name, bytes] of Object.entries(files)) body.append('file', new Blob([bytes]), name);
    return (
      await fetch(`${daemon.url}/api/v1/disks/${id}/${route}`, { method: 'PUT', body })
    ).json();
  };
  const { revision, files } = await put('files', { 'a.txt': 'A\n', 'b.txt': 'B\n' });
  assert.deepEqual([revision, files.length], [2, 2]);
  assert.match((await put('file?name=C', { 'c.txt': 'C\n' })).error.message, /not as a form/);

  const { error } = await put('files?refuse_image', { 'c.txt': 'C\n', 'd.dsk': laserImage() });
  assert.equal(error.status, 'AMBIGUOUS');
  assert.match(error.message, /^d.dsk is the image/);
  assert.equal((await daemon.api('GET', `/disks/${id}`)).revision, 2);
});
