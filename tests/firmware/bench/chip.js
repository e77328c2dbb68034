// An RP2040 that boots a UF2 file as its ROM would. Times are nanoseconds on the chip's clock.
import assert from 'node:assert/strict';
import { RP2040 } from 'rp2040js';
import { clockPio } from './pio.js';
import { makeStrict } from './strict.js';

export const [US, MS, SECOND] = [1e3, 1e6, 1e9];
export const FLASH = 0x10000000;
export const BOOT2 = 0x20041f00;
const DMA_CHAN_ABORT = 0x444;
const [WATCHDOG, ROSC] = [0x40058, 0x40060];
const ROSC_RANDOMBIT = 0x1c;
const REASON_TIMER = 1;

function readUf2(file, flash) {
  for (let at = 0; at < file.length; at += 512) {
    const [first, second, flags, address, size, ...rest] = [0, 4, 8, 12, 16, 20, 24, 28, 508].map(
      (offset) => file.readUInt32LE(at + offset),
    );
    assert.deepEqual(
      [first, second, flags, address % 256, size, ...rest],
      [0x0a324655, 0x9e5d5157, 0x2000, 0, 256, at / 512, file.length / 512, 0xe48bff56, 0x0ab16f30],
    );
    flash.set(file.subarray(at + 32, at + 32 + size), address - FLASH);
  }
}

export function bootRomCrc(bytes) {
  let crc = -1;
  for (const byte of bytes) {
    for (let bit = 7; bit >= 0; bit--)
      crc = (crc << 1) ^ ((crc >>> 31) ^ ((byte >> bit) & 1) ? 0x04c11db7 : 0);
  }
  return crc >>> 0;
}

export class Chip {
  /** What the UART has sent. */
  log = '';
  /** How often the watchdog has run out. The chip stops there. */
  bites = 0;

  /**
   * `random(2)` stands for the ring oscillator. The chip starts as the watchdog leaves the chip
   * `before`, or else as it is left by the ROM, which uses the watchdog when it has flashed a file.
   */
  constructor(uf2, random, before) {
    const mcu = (this.mcu = new RP2040());
    this.clock = mcu.clock;
    this.#addWhatIsMissing(random);
    clockPio(mcu);
    makeStrict(mcu);
    mcu.uart[0].onByte = (byte) => (this.log += String.fromCharCode(byte));
    const watchdog = mcu.peripherals[WATCHDOG];
    watchdog.reason = REASON_TIMER;
    if (before) watchdog.scratchData.set(before.mcu.peripherals[WATCHDOG].scratchData);
    watchdog.onWatchdogTrigger = () => {
      this.bites++;
      watchdog.alarm.enable = false;
    };

    readUf2(uf2, mcu.flash);
    const checksum = mcu.flashView.getUint32(252, true);
    assert.equal(checksum, bootRomCrc(mcu.flash.subarray(0, 252)), 'the ROM refuses boot2');
    mcu.sram.fill(0xa5).set(mcu.flash.subarray(0, 256), BOOT2 - 0x20000000);
    mcu.core.PC = mcu.core.SP = BOOT2;
    mcu.updateClocks();
  }

  #addWhatIsMissing(random) {
    const { dma, peripherals } = this.mcu;
    const readDma = dma.readUint32.bind(dma);
    dma.readUint32 = (offset) => (offset === DMA_CHAN_ABORT ? 0 : readDma(offset));
    peripherals[ROSC].readUint32 = (offset) => (assert.equal(offset, ROSC_RANDOMBIT), random(2));
  }

  get now() {
    return this.clock.nanos;
  }

  after(delay, action) {
    this.clock.createAlarm(action).schedule(delay);
  }

  setPin(number, level) {
    const pin = this.mcu.gpio[number];
    if (pin.rawInputValue !== Boolean(level)) pin.setInputValue(Boolean(level));
  }

  /** The level that the chip drives, or null. */
  getPin(number) {
    const pin = this.mcu.gpio[number];
    return pin.outputEnable ? pin.outputValue : null;
  }

  onPin(number, listener) {
    this.mcu.gpio[number].addListener(() => listener(this.getPin(number)));
  }

  runUntil(end) {
    const { clock, mcu } = this;
    const { core } = mcu;
    while (clock.nanos < end && !this.bites) {
      if (core.waiting) clock.tick(Math.min(clock.nextAlarm?.nanos ?? end, end) - clock.nanos);
      else clock.tick((core.executeInstruction() * SECOND) / mcu.clkSys);
    }
  }
}
