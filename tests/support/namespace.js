// Tests that need a network or a volume of their own run their file again in a namespace.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { execute } from './daemon.js';

const env = {
  ...process.env,
  PATH: `${process.env.PATH}:/usr/sbin:/sbin`,
  NODE_TEST_CONTEXT: undefined,
};

export async function must(program, ...args) {
  const { status, stdout, stderr } = await execute(program, args, { env });
  assert.equal(status, 0, stdout + stderr);
}

/**
 * `kind` is an option of unshare, such as --net, and `url` is the test file's import.meta.url. With
 * `keepRoot`, root stays the real one, which can change its groups.
 */
export async function testInNamespace(kind, url, title, body, { keepRoot = false } = {}) {
  if (process.argv.includes('--inside')) return test(title, body);
  const options = keepRoot && process.getuid() === 0 ? [kind] : [kind, '--map-root-user'];
  const skip = (await execute('unshare', [...options, 'true'])).status !== 0 && 'no namespaces';
  return test(title, { skip }, () =>
    must('unshare', ...options, process.execPath, fileURLToPath(url), '--inside'),
  );
}
