// A database of each released format opens whole. Never change the files that this reads.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { gunzipSync } from 'node:zlib';
import { observe } from '../formats/observe.js';
import { Daemon, ROOT } from '../support/daemon.js';

for (let format = 1; format <= readdirSync(join(ROOT, 'migrations')).length; format++) {
  test(`a database of format ${format} opens whole`, async (t) => {
    const kept = (extension) => readFileSync(join(ROOT, `tests/formats/${format}.${extension}`));
    const { secret, library } = JSON.parse(kept('json'));
    const daemon = Object.assign(new Daemon(['--require-token']), { token: secret });
    t.after(() => daemon.dispose());
    writeFileSync(daemon.database, gunzipSync(kept('db.gz')));
    await daemon.start();
    assert.deepEqual(await observe(daemon, format), library);
    assert.deepEqual((await daemon.api('POST', '/verify')).flaws, []);
  });
}
