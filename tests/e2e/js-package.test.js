// The JavaScript client as another project gets it.
import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { Daemon, execute, ROOT } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';

// The type check fails if the marked line is not an error, so the types cannot be missing.
const PROGRAM = `
import { connect, HubringError, IdFlag } from 'hubring';

const client = await connect('URL', { name: 'another project' });
const disk = await client.open('work');
await disk.load();
const sector = disk.peek({ cylinder: 0, n: 0 });
if (sector && !(sector.flags & IdFlag.BAD_DATA))
  console.log(String.fromCharCode(...sector.data.subarray(0, 7)));
// @ts-expect-error
const refused = client.open('work', { mode: 'append' });
await refused.catch((error) => console.log(error instanceof HubringError && error.status));
await client.close();
`;

test('it packs, installs, type-checks, reads a sector and lets Node end', async (t) => {
  const daemon = await Daemon.start(t);
  await daemon.import('work', laserImage());
  const cwd = daemon.path('project');
  mkdirSync(cwd);
  const run = async (program, ...args) => {
    const env = { ...process.env, npm_config_cache: daemon.path('npm') };
    const { status, stdout, stderr } = await execute(program, args, { cwd, env });
    assert.equal(status, 0, stdout + stderr);
    return stdout.trim();
  };
  writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
  writeFileSync(join(cwd, 'main.js'), PROGRAM.replace('URL', `tcp://127.0.0.1:${daemon.port}`));

  const tarball = await run('npm', 'pack', '--offline', '--silent', join(ROOT, 'clients/js'));
  await run('npm', 'install', '--offline', '--no-audit', '--no-fund', `./${tarball}`);
  assert.equal(await run(process.execPath, 'main.js'), 'B:ALPHA\nBAD_REQUEST');

  const options = '--noEmit --strict --allowJs --checkJs --module nodenext --skipDefaultLibCheck';
  await run(join(ROOT, 'node_modules/.bin/tsc'), ...options.split(' '), 'main.js');
});
