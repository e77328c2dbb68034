// The watchdog, and proof that the bench catches what rp2040js forgives.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { BUILD } from '../support/daemon.js';
import { BOOT2, Chip, FLASH, MS, SECOND, bootRomCrc } from './bench/chip.js';

const uf2 = readFileSync(join(BUILD, 'hubring-bridge.uf2'));
const fresh = (file = uf2) => new Chip(file, () => 0);

test('a program that hangs is ended by the watchdog, and only then does the log say so', () => {
  const chip = fresh();
  chip.runUntil(3 * SECOND);
  assert.equal(chip.bites, 0);
  chip.mcu.writeUint32(BOOT2, 0xe7fdbf30); // wfi, and back
  chip.mcu.core.PC = BOOT2;
  chip.runUntil(10 * SECOND);
  assert.equal(chip.bites, 1);
  assert.ok(Math.abs(chip.now - 4 * SECOND) < 10 * MS);

  const restarted = new Chip(uf2, () => 0, chip);
  restarted.runUntil(SECOND);
  assert.match(chip.log, /^0 Hubring bridge\r/);
  assert.match(restarted.log, /^0 Hubring bridge, restarted by its watchdog\r/);
});

test('boot2 is checked as the ROM checks it', () => {
  assert.equal(bootRomCrc(Buffer.from('123456789')), 0x0376e6e7); // that of CRC-32/MPEG-2
  const damaged = Buffer.from(uf2);
  damaged[40] ^= 1;
  assert.throws(() => fresh(damaged), /the ROM refuses boot2/);
});

const RELEASE = [0x4000f000, -1];
const DONE = [0x4000c008];
const offences = [
  [/unaligned read/, [0x20000002]],
  [/unaligned write/, [0x20000001, 0]],
  [/unmapped/, [FLASH]],
  [/write to flash/, [FLASH, 0]],
  [/PIO0 is in reset/, DONE, [0x50200000, 1]],
  [/DMA is in reset/, RELEASE, [0x50000000]],
  [/SPI0 is in reset, or has no clock/, RELEASE, DONE, [0x4003c000, 7]],
  [/PWM is in reset/, RELEASE, [0x40050000, 0]],
  [/no rules for I2C0/, RELEASE, DONE, [0x40044000, 0]],
  [/no tick/, RELEASE, DONE, [0x40054028]],
  [/crystal is not stable/, [0x40008030, 2]],
  [/PLL is not locked/, RELEASE, DONE, [0x40028000], [0x4000803c, 1]],
];
for (const [complaint, ...accesses] of offences) {
  test(`the bench objects: ${complaint.source}`, () => {
    const { core } = fresh().mcu;
    const access = ([address, value]) =>
      value === undefined ? core.readUint32(address) : core.writeUint32(address, value);
    accesses.slice(0, -1).forEach(access);
    assert.throws(() => access(accesses.at(-1)), complaint);
  });
}
