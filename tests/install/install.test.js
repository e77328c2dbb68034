// Hubring as others get it: from the package, from `cmake --install`, and through FetchContent.
import assert from 'node:assert/strict';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { BUILD, execute, ROOT } from '../support/daemon.js';
import { laserSectors, SAMPLE_FILES } from '../support/disks.js';
import { doTheMainJob } from '../support/main-job.js';
import { backUpAndRestore, checkUnits } from './units.js';

const READER = join(ROOT, 'tests/install/read_sector.c');

async function must(program, args, options) {
  const result = await execute(program, args, options);
  assert.equal(result.status, 0, `${program} ${args.join(' ')}:\n${result.stdout}${result.stderr}`);
  return result;
}

function scratch(t) {
  const folder = mkdtempSync(join(tmpdir(), 'hubring-install-'));
  t.after(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Builds the reader in a CMake project that gets Hubring by `lines`, and gives its build folder. */
async function buildProject(folder, lines, ...options) {
  const build = join(folder, 'build');
  mkdirSync(build, { recursive: true });
  writeFileSync(
    join(folder, 'CMakeLists.txt'),
    `cmake_minimum_required(VERSION 3.18)
     project(other C)
     ${lines}
     add_executable(read_sector [[${READER}]])
     target_link_libraries(read_sector PRIVATE hubring::hubring)`,
  );
  await must('cmake', ['-G', 'Ninja', ...options, '..'], { cwd: build });
  await must('cmake', ['--build', build, '--parallel', availableParallelism()]);
  return build;
}

async function assertReads(daemon, reader, env = process.env) {
  const { bytes } = await must(reader, [daemon.port, 'work'], { env });
  assert.deepEqual(bytes, laserSectors(SAMPLE_FILES).subarray(0, 128));
}

test('the package', async (t) => {
  const architecture = (await must('dpkg', ['--print-architecture'])).stdout.trim();
  const deb = join(
    BUILD,
    readdirSync(BUILD).find((name) => name.endsWith(`_${architecture}.deb`)),
  );
  const folder = scratch(t);
  const usr = join(folder, 'usr');
  await must('dpkg-deb', ['--extract', deb, folder]);
  const daemon = await doTheMainJob(t, join(usr, 'bin'));

  await t.test('holds the manuals, the completion, the licence and a guarded service', async () => {
    for (const path of [
      'man/man1/hubring.1',
      'man/man8/hubringd.8',
      'bash-completion/completions/hubring',
      'doc/hubring/copyright',
    ])
      assert.ok(existsSync(join(usr, 'share', path)), path);
    const service = readFileSync(join(usr, 'lib/systemd/system/hubringd.service'), 'utf8');
    assert.match(service, /^ExecStart=\/usr\/bin\/hubringd .*--require-token/m);
    assert.match(service, /^User=hubring$/m);
    const { stdout } = await must('dpkg-deb', ['--field', deb, 'Version', 'Depends']);
    assert.match(stdout, /libsqlite3/);
    const version = /^Version: (.*)$/m.exec(stdout)[1];
    for (const program of ['hubring', 'hubringd'])
      assert.equal(
        (await must(join(usr, 'bin', program), ['--version'])).stdout,
        `${program} ${version}\n`,
      );
  });

  await t.test('has a service for the share, which it does not turn on', async () => {
    const service = readFileSync(join(usr, 'lib/systemd/system/hubring-share.service'), 'utf8');
    assert.match(service, /^ExecStart=\/usr\/bin\/hubring share /m);
    assert.match(service, /^User=hubring-share$/m);
    const { stdout } = await must('dpkg-deb', ['--info', deb, 'postinst']);
    assert.doesNotMatch(stdout, /(enable| start| restart) .*hubring-share/);
  });

  await t.test('has a timer for backups, which it turns on', async () => {
    const { stdout } = await must('dpkg-deb', ['--info', deb, 'postinst']);
    assert.match(stdout, /enable .*hubring-backup.timer/);
    await checkUnits(folder);
  });

  const needsRoot = { skip: process.getuid() !== 0 && 'not root' };
  await t.test("backs up and restores as the service's user", needsRoot, (t) =>
    backUpAndRestore(t, folder),
  );

  await t.test('has firmware that bridge-config finds', async () => {
    await daemon.run('bridge-config', 'desk', '192.0.2.1');
    assert.equal(readFileSync(daemon.path('desk.uf2'), 'latin1').slice(0, 3), 'UF2');
  });

  await t.test('has a library that pkg-config finds', async () => {
    const env = {
      ...process.env,
      PKG_CONFIG_PATH: join(usr, 'lib/pkgconfig'),
      LD_LIBRARY_PATH: join(usr, 'lib'),
    };
    const { stdout } = await must('pkg-config', ['--cflags', '--libs', 'hubring'], { env });
    const reader = join(folder, 'read_sector');
    await must('cc', ['-o', reader, READER, ...stdout.trim().split(/\s+/)]);
    await assertReads(daemon, reader, env);
  });
});

test('cmake --install gives a library that CMake finds', async (t) => {
  const folder = scratch(t);
  const prefix = join(folder, 'prefix');
  await must('cmake', ['--install', BUILD, '--prefix', prefix]);
  const service = readFileSync(join(prefix, 'lib/systemd/system/hubringd.service'), 'utf8');
  assert.ok(service.includes(`ExecStart=${prefix}/bin/hubringd `));
  const build = await buildProject(
    folder,
    'find_package(hubring 1 REQUIRED)',
    `-DCMAKE_PREFIX_PATH=${prefix}`,
  );
  await assertReads(await doTheMainJob(t, join(prefix, 'bin')), join(build, 'read_sector'));
});

test(
  'FetchContent builds the newest commit',
  { skip: !existsSync(join(ROOT, '.git')) && 'no git' },
  async (t) => {
    const commit = (await must('git', ['-C', ROOT, 'rev-parse', 'HEAD'])).stdout.trim();
    const fetching = (more) => `include(FetchContent)
    FetchContent_Declare(hubring GIT_REPOSITORY ${pathToFileURL(ROOT)} GIT_TAG ${commit} ${more})
    FetchContent_MakeAvailable(hubring)`;
    const whole = await buildProject(scratch(t), fetching(''));
    const daemon = await doTheMainJob(t, join(whole, '_deps/hubring-build'));
    await assertReads(daemon, join(whole, 'read_sector'));
    const alone = await buildProject(scratch(t), fetching('SOURCE_SUBDIR clients/c'));
    await assertReads(daemon, join(alone, 'read_sector'));
  },
);
