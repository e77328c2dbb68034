// BASIC listings through the command and the routes.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { Daemon } from '../support/daemon.js';

const FIRST = '10 PRINT "HELLO"\n20 A=1\n30 GOTO 10\n';
const SECOND = '10 PRINT "HELLO"\n20 A=2\n30 GOTO 10\n40 END\n';

for (const system of ['laser', 'genie', 'ti99']) {
  test(system, async (t) => {
    const daemon = await Daemon.start(t);
    await daemon.run('new', 'work', '--system', system);
    const put = (name, text, ...options) => {
      writeFileSync(daemon.path(name), text);
      return daemon.attempt('put', 'work', name, '--name', 'P', '--replace', ...options);
    };
    const get = (form) => daemon.fetch('GET', `/disks/1/file?name=P&form=${form}`);

    await t.test('a listing is tokenised, and lists back', async () => {
      await put('game.bas', FIRST);
      assert.equal((await daemon.run('get', 'work', 'P', '--text')).stdout, FIRST);
      assert.doesNotMatch(await (await get('raw')).text(), /PRINT/);
      const { headers } = await get('text');
      assert.equal(headers.get('hubring-text'), 'basic');
      assert.equal(headers.get('hubring-characters'), system === 'ti99' ? 'ascii' : system);
    });

    await t.test('a bad line is named, and changes nothing', async () => {
      const { status, stderr } = await put('game.bas', `${FIRST}99999 END\n`);
      assert.equal(status, 1);
      assert.match(stderr, /line 99999 \(line 4 of the file\)/);
      assert.equal((await daemon.report('info', 'work')).revision, 2);
    });

    await t.test('diff shows the changed lines', async () => {
      await put('edited', SECOND, '--basic');
      const { stdout } = await daemon.run('diff', 'work', 2, '--file', 'P');
      assert.match(stdout, /^- 20 A=1\n\+ 20 A=2\n\+ 40 END\nFrom revision 2 to 3, /);
      assert.deepEqual((await daemon.report('diff', 'work', 3, 2, '--file', 'p')).lines, [
        { change: 'removed', line: 2, text: '20 A=2' },
        { change: 'added', line: 2, text: '20 A=1' },
        { change: 'removed', line: 4, text: '40 END' },
      ]);
      for (const from of [0, 1])
        assert.equal((await daemon.report('diff', 'work', from, '--file', 'P')).lines.length, 4);
      const missing = await daemon.attempt('diff', 'work', 1, '--file', 'Q');
      assert.match(missing.stderr, /neither revision has a file Q/);
      await daemon.run('new', 'other', '--system', system);
      const across = await daemon.api('GET', '/disks/2/file/diff?name=P&from_disk=1&from=2');
      assert.equal(across.lines.map(({ text }) => `${text}\n`).join(''), FIRST);
      const unknown = await daemon.fetch('GET', '/disks/1/file/diff?name=P&from=9');
      assert.equal(unknown.status, 404);
    });

    await t.test('--text and --raw do not tokenise', async () => {
      await put('game.bas', FIRST, '--text');
      assert.equal((await get('text')).headers.get('hubring-text'), 'plain');
      assert.equal((await get('basic')).status, 422);
      await daemon.run('rm', 'work', 'P');
      await put('game.bas', FIRST, '--raw');
      assert.equal(await (await get('raw')).text(), FIRST);
    });
  });
}
