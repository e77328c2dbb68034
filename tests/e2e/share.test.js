// What `hubring share` shows, whom it lets in, and how it starts and stops.
import assert from 'node:assert/strict';
import { readdirSync, writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { library } from '../support/command.js';
import { Daemon, execute, until } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';
import {
  arrives,
  diskNamed,
  diskNames,
  exported,
  needsFuse,
  stateFiles,
} from '../support/emulator.js';
import { Share, needsSamba, shareTest } from '../support/share.js';

const ORIGINAL = laserImage();
const [ONE, TWO] = [laserImage({ ONE: '1' }), laserImage({ TWO: '2' })];

shareTest(
  'images are imported into folders, and desktop files are not',
  async ({ daemon, share }) => {
    share.offer({ one: ONE, two: TWO });
    const desktop = ['.DS_Store', '._game.dsk', 'Thumbs.db', 'desktop.ini'];
    await share.run(
      `mkdir Games; cd Games; ${desktop.map((name) => `put two ${name}; `).join('')}put one game.dsk`,
    );
    await arrives(daemon, ONE, 'game');
    assert.equal((await diskNamed(daemon, 'game')).folder, 'Games');
    assert.match((await daemon.report('log', 'game')).episodes[0].client, /^desk at /);
    assert.ok(TWO.equals(await share.get('games/THUMBS.DB')));

    await share.run('rename work.dsk Games/play.dsk; rename Games Old; put two last.dsk');
    await share.quit();
    assert.deepEqual(await diskNames(daemon), ['game', 'last', 'play']);
    assert.equal((await diskNamed(daemon, 'play')).folder, 'Old');
    assert.deepEqual([...stateFiles(daemon, 'spool'), ...stateFiles(daemon, 'kept')], []);
  },
);

shareTest('names that Windows forbids stay reachable', async ({ daemon, share }) => {
  const names = {
    'a:b?*': 'a%3Ab%3F%2A',
    '<"|\\/>': '%3C%22%7C%5C%2F%3E',
    aux: '%61ux',
    'COM1 .x': '%43OM1 .x',
    '%3A 5%': '%253A 5%',
    console: 'console',
    Grüße: 'Grüße',
  };
  const folders = { 'what?': 'what%3F', 'etc.': 'etc%2E', AS: '%41S', nul: '%6Eul' };
  for (const name of Object.keys(names)) await daemon.import(name, ONE);
  for (const [i, folder] of Object.keys(folders).entries()) {
    const { id } = await daemon.import(`in${i}`, TWO);
    await daemon.api('PATCH', `/disks/${id}`, { folder });
  }
  const files = Object.values(names).map((name) => `${name}.dsk`);
  const expected = [...files, ...Object.values(folders), 'as', 'work.dsk'];
  assert.deepEqual(Object.keys(await share.list()).sort(), expected.sort());
  const inFolders = Object.values(folders).map((folder, i) => `${folder}/in${i}.dsk`);
  await share.run([...files, ...inFolders].map((path) => `get "${path}" fetched`).join('; '));

  share.offer({ two: TWO });
  await share.run('put two A%3AB%3F%2A.DSK; put two w%6Frk.dsk');
  assert.ok(TWO.equals(await exported(daemon, 'a:b?*')));
  await arrives(daemon, TWO, 'w%6Frk');
  assert.ok(
    (await exported(daemon, 'work', { format: 'mfi' })).equals(await share.get('as/mfi/work.mfi')),
  );
});

shareTest(
  'a protected disk is read-only, and a long folder is whole',
  async ({ daemon, share }) => {
    await daemon.run('protect', 'work', 'on');
    for (let i = 0; i < 205; i++) await daemon.api('POST', '/disks/1/fork?name=copy&adapt');
    const listing = await share.list();
    assert.equal(Object.keys(listing).length, 207);
    assert.equal(listing['work.dsk'], 'R');
    assert.equal(Object.keys(await share.list('as/vz')).length, 206); // more than a page
    share.offer({ one: ONE });
    assert.match((await share.attempt('put one work.dsk')).output, /ACCESS_DENIED/);
    assert.ok(ORIGINAL.equals(await share.get('work.dsk')));
  },
);

test('a password keeps guests out, and a read token writers', needsSamba, async (t) => {
  const children = [];
  t.after(() => Promise.all(children.map((child) => child.quit())));
  const daemon = Object.assign(await Daemon.start(t, { args: ['--require-token'] }), { children });
  daemon.token = daemon.adminToken;
  await daemon.import('work', ORIGINAL);
  daemon.token = (await daemon.api('POST', '/tokens?name=reader&role=read')).secret;

  const password = `pä ss'"$w;#rd`;
  writeFileSync(daemon.path('secret'), `\ufeff${password}\r\n`);
  const share = await Share.start(daemon, ['--password-file', 'secret']);
  share.offer({ one: ONE });
  assert.match(share.greeting, /read-only/);
  const signIn = (word) => ['--user', 'hubring', '--password', word];
  for (const wrong of [['--no-pass'], signIn('other')])
    assert.match((await share.attempt('ls', wrong)).output, /LOGON_FAILURE|ACCESS_DENIED/);
  await share.run('get work.dsk fetched', signIn(password));
  const { output } = await share.attempt(
    'put one work.dsk; put one new.dsk; mkdir new',
    signIn(password),
  );
  assert.equal(output.match(/ACCESS_DENIED|WRITE_PROTECTED/g).length, 3, output);
});

shareTest('it says what to type, and leaves nothing behind', async ({ t, daemon, share }) => {
  assert.ok((await share.line()).includes(`\\\\127.0.0.1\\hubring /TCPPORT:${share.port}`));
  assert.ok((await share.line()).includes(`smb://127.0.0.1:${share.port}/hubring`));
  const taken = await daemon.attempt('share', '--port', share.port);
  assert.match(taken.stderr, /cannot listen on 127.0.0.1, port \d+: Address already in use/);
  const browse = [
    '--list',
    '127.0.0.1',
    '--port',
    share.port,
    '--no-pass',
    '--configfile',
    '/dev/null',
  ];
  assert.match((await execute('smbclient', browse)).stdout, /hubring +Disk/);

  const attic = await share.connect(t, 'ATTIC');
  await attic.write(await attic.open('work.dsk'), ONE);
  await share.quit();
  assert.ok(ONE.equals(await exported(daemon)));
  await until(() => !share.processes().length, 'Samba to end');
  assert.deepEqual(readdirSync(share.runtime), []);
});

shareTest('it ends if smbd does', async ({ share }) => {
  for (const pid of share.processes()) await execute('sh', ['-c', `kill -KILL ${pid}`]);
  assert.equal(await share.exited, 1);
  await share.says(/Samba's smbd has ended/);
  assert.deepEqual(readdirSync(share.runtime), []);
});

test('what it cannot do is said before anything starts', async (t) => {
  const { cli } = await library(t);
  const noSamba = { env: { PATH: cli.folder } }; // so that nothing could listen
  await cli.misused(/0\.0\.0\.0 needs a password/, 'share', '--listen', '0.0.0.0', noSamba);
  await cli.misused(/'attic' is no IP address/, 'share', '--listen', 'attic', noSamba);
  await cli.misused(/--port/, 'share', '--port', '65536', noSamba);
  for (const text of ['', 'one\ntwo\n'])
    await cli.fails(
      /password alone/,
      'share',
      '--password-file',
      cli.write('secret', text),
      noSamba,
    );
  if (!needsFuse.skip) await cli.fails(/smbd is not installed/, 'share', '--port', '0', noSamba);
});
