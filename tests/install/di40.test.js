// The DI40 ports as an emulator's author gets them.
import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { BUILD, Daemon, ROOT, execute } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';

const EMULATOR = join(ROOT, 'tests/di40/ports.c');

test('an emulator links the DI40 ports', async (t) => {
  const daemon = await Daemon.start(t);
  await daemon.import('work', laserImage());
  await daemon.run('insert', 'laser', 1, 'work');
  const prefix = daemon.path('prefix');
  const env = { ...process.env, PREFIX: prefix, BUILD, EMULATOR };

  async function shell(line, cwd, input) {
    const { status, stdout, stderr } = await execute('sh', ['-ec', line], { cwd, env, input });
    assert.equal(status, 0, stdout + stderr);
    return stdout;
  }

  /** `build` must leave ./emulator, which then looks for the ID of track 0, sector 5. */
  async function check(name, build, finding = '') {
    const folder = daemon.path(name);
    mkdirSync(folder);
    const project = ['cmake_minimum_required(VERSION 3.18)', 'project(emulator C)', finding];
    project.push('add_executable(emulator $ENV{EMULATOR})');
    project.push('target_link_libraries(emulator PRIVATE hubring::di40)');
    writeFileSync(join(folder, 'CMakeLists.txt'), project.join('\n'));
    const input = '0 51\nfind fee718c3000505\n';
    await shell(build, folder);
    assert.match(await shell(`./emulator ${daemon.port} ''`, folder, input), /^= found$/m);
  }

  await t.test('through FetchContent', () =>
    check(
      'fetched',
      'cmake -G Ninja . && ninja',
      `include(FetchContent)
       FetchContent_Declare(hubring SOURCE_DIR [[${ROOT}]] SOURCE_SUBDIR clients/dd20/di40)
       FetchContent_MakeAvailable(hubring)`,
    ),
  );

  await shell('cmake --install "$BUILD" --prefix "$PREFIX"');
  await t.test('through find_package', () =>
    check(
      'found',
      'cmake -G Ninja -DCMAKE_PREFIX_PATH="$PREFIX" . && ninja',
      'find_package(hubring 1 REQUIRED)',
    ),
  );

  await t.test('through pkg-config', () =>
    check(
      'configured',
      `export PKG_CONFIG_PATH="$(find "$PREFIX" -name pkgconfig)"
       cc -o emulator "$EMULATOR" $(pkg-config --cflags --libs hubring-di40) \\
          -Wl,-rpath,"$PKG_CONFIG_PATH/.."`,
    ),
  );
});
