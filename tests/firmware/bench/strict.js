// Throws at what rp2040js forgives and a real RP2040 does not.
import assert from 'node:assert/strict';

/** Each block's address over 4096, and its bit in RESETS. */
const BLOCKS = {
  DMA: [0x50000, 2],
  IO_BANK0: [0x40014, 5],
  PADS_BANK0: [0x4001c, 8],
  PIO0: [0x50200, 10],
  PLL_SYS: [0x40028, 12],
  PWM: [0x40050, 14],
  SPI0: [0x4003c, 16],
  TIMER: [0x40054, 21],
  UART0: [0x40034, 22],
};
const ON_PERIPHERAL_CLOCK = (1 << BLOCKS.SPI0[1]) | (1 << BLOCKS.UART0[1]);
const [SSI, CLOCKS, RESETS, PSM, XOSC] = [0x18000, 0x40008, 0x4000c, 0x40010, 0x40024];
const [WATCHDOG, ROSC] = [0x40058, 0x40060];
const ALL_BLOCKS = 0x1ffffff;
const RAM = 0x20000000;

const hex = (number) => (number >>> 0).toString(16);
function must(condition, rule) {
  if (!condition) assert.fail(rule);
}

/** `filter(offset, value)` sees each read, and may give another value. */
function onRead(block, filter) {
  const read = block.readUint32.bind(block);
  block.readUint32 = (offset) => {
    const value = read(offset);
    return filter(offset, value) ?? value;
  };
}

/** `check(offset, value)` sees each write before it is made, with the aliases resolved. */
function onWrite(block, check) {
  const write = block.writeUint32.bind(block);
  block.writeUint32 = (offset, value) => {
    check(offset, value);
    write(offset, value);
  };
}

function onAccess(block, check) {
  onRead(block, () => void check());
  onWrite(block, check);
}

function checkMemory(mcu) {
  const { core } = mcu;
  const ssi = mcu.peripherals[SSI];
  const mapped = () => ssi.readUint32(0x08) === 1 && ssi.readUint32(0xf4) >>> 24 === 0x03;
  for (const [name, mask] of Object.entries({ Uint8: 0, Uint16: 1, Uint32: 3 })) {
    const read = mcu[`read${name}`].bind(mcu);
    const write = mcu[`write${name}`].bind(mcu);
    core[`read${name}`] = (address) => {
      if (address & mask) assert.fail(`unaligned read at ${hex(address)}`);
      if (address >>> 0 < RAM) must(address >>> 28 === 1 && mapped(), 'read of unmapped memory');
      return read(address);
    };
    core[`write${name}`] = (address, value) => {
      if (address & mask) assert.fail(`unaligned write at ${hex(address)}`);
      if (address >>> 0 < RAM) must(address >>> 12 === SSI, 'write to flash or ROM');
      write(address, value);
    };
  }
}

/** A block may be used once the program has seen its bit in RESET_DONE. */
function checkResets(mcu) {
  const resets = mcu.peripherals[RESETS];
  let ready = 0;
  resets.reset = ALL_BLOCKS;
  onWrite(resets, (offset, value) => offset === 0 && (ready &= ~value));
  onRead(resets, (offset) => {
    if (offset !== 8) return null;
    return (ready = ~resets.reset & ALL_BLOCKS & ~(mcu.clocks.periFreq ? 0 : ON_PERIPHERAL_CLOCK));
  });

  const known = [SSI, CLOCKS, RESETS, PSM, XOSC, WATCHDOG, ROSC];
  for (const [address, block] of Object.entries(mcu.peripherals)) {
    const [name, [, bit] = []] =
      Object.entries(BLOCKS).find(([, [at]]) => at === Number(address)) ?? [];
    const rule = name ? `${name} is in reset, or has no clock` : `no rules for ${block.name}`;
    if (!known.includes(Number(address)))
      onAccess(block, () => must(name && ready & (1 << bit), rule));
  }
}

/** The crystal and the PLL may be used once the program has seen them ready. */
function checkClocks(mcu) {
  const { clocks, pllSys: pll, peripherals } = mcu;
  const seen = { stable: false, locked: false, tick: 0 };
  onRead(peripherals[XOSC], (offset, value) => void (seen.stable ||= offset === 4 && value >>> 31));
  onRead(pll, (offset, value) => {
    if (offset !== 0) return null;
    const vco = (mcu.xoscFreq / pll.refdiv) * pll.fbdiv;
    seen.locked = seen.stable && !(pll.pwr & 0x21) && vco >= 750e6 && vco <= 1600e6;
    return seen.locked ? value : value & 0x7fffffff;
  });
  onWrite(clocks, (offset, value) => {
    if (offset === 0x30 && (value & 3) === 2) must(seen.stable, 'the crystal is not stable');
    if (offset === 0x3c && value & 1) {
      must(seen.locked && !(pll.pwr & 8), 'the PLL is not locked, or its output is off');
      must(pll.frequency <= 133e6, 'the system clock is too fast');
    }
  });
  onWrite(peripherals[WATCHDOG], (offset, value) => {
    if (offset === 0x2c) seen.tick = value & 0x200 ? value & 0x1ff : 0;
    if (offset === 0) must(peripherals[PSM].readUint32(8) & 0x8000, 'the watchdog resets no core');
  });
  onAccess(peripherals[BLOCKS.TIMER[0]], () =>
    must(clocks.refFreq === seen.tick * 1e6, 'the timer has no tick of a microsecond'),
  );
}

function checkUart(mcu) {
  const [uart] = mcu.uart;
  onWrite(uart, (offset) => {
    if (offset !== 0) return;
    must(uart.enabled && uart.txEnabled && mcu.gpio[0].functionSelect === 2, 'the UART is off');
    must(Math.abs(uart.baudRate / 115200 - 1) < 0.01 && uart.wordLength === 8, 'not 115200 8N1');
  });
}

export function makeStrict(mcu) {
  const fail = (part, message) => assert.fail(`${part}: ${message} (PC ${hex(mcu.core.PC)})`);
  mcu.logger = { debug() {}, info() {}, warn: fail, error: fail };
  mcu.onBreak = () => fail('core', 'an undefined instruction or a breakpoint');
  checkMemory(mcu);
  checkUart(mcu);
  checkClocks(mcu);
  checkResets(mcu);
}
