// A W5500 on the chip's SPI. It throws at anything that its data sheet forbids.
import assert from 'node:assert/strict';
import { MS, SECOND, US } from './chip.js';

const PIN = { MISO: 16, SELECT: 17, SCK: 18, MOSI: 19, RESET: 20, INTERRUPT: 21 };
const COMMON = {
  GAR: 0x01,
  SUBR: 0x05,
  SHAR: 0x09,
  SIPR: 0x0f,
  SIMR: 0x18,
  PHY: 0x2e,
  VERSION: 0x39,
};
const [MR, CR, IR, SR, PORT, DIPR, DPORT] = [0x00, 0x01, 0x02, 0x03, 0x04, 0x0c, 0x10];
const [RX_SIZE, TX_SIZE, TX_FSR, TX_WR, RX_RSR, RX_RD] = [0x1e, 0x1f, 0x20, 0x24, 0x26, 0x28];
const WRITABLE = [MR, PORT, 5, DIPR, 13, 14, 15, DPORT, 17, RX_SIZE, TX_SIZE, TX_WR, 37, RX_RD, 41];
const [DHAR, MULTI] = [0x06, 0x80];
const [CON, DISCON, RECV, TIMEOUT, SENDOK] = [1, 2, 4, 8, 16];
const [CLOSED, INIT, SYNSENT, ESTABLISHED, CLOSE_WAIT, UDP] = [0, 0x13, 0x15, 0x17, 0x1c, 0x22];

const dotted = (bytes, at) => bytes.subarray(at, at + 4).join('.');
const distance = (from, to) => (to - from) & 0xffff;

class Socket {
  registers = Buffer.alloc(0x30);
  tx = Buffer.alloc(0x4000);
  rx = Buffer.alloc(0x4000);
  /** A command takes time: here, until its register has been read once. */
  #pending = 0;

  constructor(w5500) {
    this.w5500 = w5500;
    this.registers[RX_SIZE] = this.registers[TX_SIZE] = 2;
    this.close();
  }

  size(which) {
    return this.registers[which] * 1024;
  }

  readRegister(address) {
    if (address === CR) return this.#finishCommand();
    this.registers.writeUInt16BE(this.size(TX_SIZE) - (this.sending?.length ?? 0), TX_FSR);
    this.registers.writeUInt16BE(distance(this.rxTaken, this.rxEnd), RX_RSR);
    return this.registers[address];
  }

  writeRegister(address, value) {
    assert.ok(!this.#pending, 'a register is written before the last command was taken');
    if (address === CR) return void (this.#pending = value);
    if (address === IR) return this.#signal(0, value);
    assert.ok(
      WRITABLE.includes(address) || (address >= DHAR && address < DIPR),
      `socket register ${address} cannot be written`,
    );
    this.registers[address] = value;
  }

  #signal(set, clear = 0) {
    this.registers[IR] = (this.registers[IR] | set) & ~clear;
    this.w5500.updateInterrupt();
  }

  #enter(status, news) {
    this.registers[SR] = status;
    this.#signal(news);
  }

  #finishCommand() {
    const code = this.#pending;
    this.#pending = 0;
    if (code) this.#command(code);
    return code;
  }

  #command(code) {
    const status = this.registers[SR];
    if (code === 0x10) this.close();
    else if (code === 0x01 && status === CLOSED) this.#open();
    else if (code === 0x04 && status === INIT) this.#connect();
    else if (code >= 0x20 && status === CLOSED)
      return; // it may close at any moment
    else if (code === 0x20) this.#send();
    else if (code === 0x40) this.#acknowledge();
    else assert.fail(`command ${code} in state ${status}`);
  }

  close() {
    this.connection?.close();
    Object.assign(this, {
      connection: null,
      sending: null,
      ending: false,
      backlog: Buffer.alloc(0),
    });
    this.registers[SR] = CLOSED;
    // The pointers start anywhere, so these start just short of wrapping.
    this.txSent = this.rxTaken = this.rxEnd = 0xffe0;
    this.registers.writeUInt16BE(this.txSent, TX_WR);
    this.registers.writeUInt16BE(this.rxTaken, RX_RD);
  }

  #open() {
    for (const which of [RX_SIZE, TX_SIZE]) {
      const total = this.w5500.sockets.reduce((sum, socket) => sum + socket.size(which), 0);
      assert.ok(this.size(which) > 0 && total <= 0x4000, 'the buffers do not fit');
    }
    assert.notEqual(this.registers.readUInt16BE(PORT), 0);
    this.registers[SR] =
      { 1: INIT, 2: UDP }[this.registers[MR] & 15] ?? assert.fail('no such mode');
    this.group = this.registers[MR] & MULTI ? this.#group() : null;
  }

  /** It must be set before OPEN, with its Ethernet address. */
  #group() {
    const [, second, ...rest] = this.registers.subarray(DIPR, DIPR + 4);
    assert.deepEqual(
      [...this.registers.subarray(DHAR, DIPR)],
      [1, 0, 0x5e, second & 0x7f, ...rest],
    );
    return this.#route.to;
  }

  /** False if ARP gets no answer. */
  #sendDatagram(data) {
    const route = this.#route;
    const multicast = this.registers[DIPR] >> 4 === 0xe;
    assert.equal(
      this.group,
      multicast ? route.to : null,
      'the socket is not open for that address',
    );
    return this.w5500.lan.datagram(route, data, this.#takeDatagram);
  }

  get #route() {
    const { common } = this.w5500;
    return {
      mac: common.subarray(COMMON.SHAR, COMMON.SHAR + 6),
      from: dotted(common, COMMON.SIPR),
      netmask: dotted(common, COMMON.SUBR),
      gateway: dotted(common, COMMON.GAR),
      fromPort: this.registers.readUInt16BE(PORT),
      to: dotted(this.registers, DIPR),
      port: this.registers.readUInt16BE(DPORT),
    };
  }

  #connect() {
    this.registers[SR] = SYNSENT;
    this.connection = this.w5500.lan.connect(this.#route, {
      connected: () => this.#enter(ESTABLISHED, CON),
      failed: () => this.#enter(CLOSED, TIMEOUT),
      received: (data) => this.#take(data),
      ended: () => ((this.ending = true), this.#take(Buffer.alloc(0))),
    });
  }

  #send() {
    assert.ok(!this.sending, 'SEND before SENDOK');
    const size = distance(this.txSent, this.registers.readUInt16BE(TX_WR));
    assert.ok(size > 0 && size <= this.size(TX_SIZE), `SEND of ${size} bytes`);
    const data = (this.sending = Buffer.alloc(size));
    for (let i = 0; i < size; i++) data[i] = this.tx[this.txSent++ % this.size(TX_SIZE)];
    let sent = true;
    if (this.registers[SR] === UDP) sent = this.#sendDatagram(data);
    else this.connection.send(data);
    this.w5500.chip.after(sent ? 0.3 * MS : 1.8 * SECOND, () => {
      if (this.sending !== data) return;
      this.sending = null;
      this.#signal(sent ? SENDOK : TIMEOUT);
    });
  }

  #takeDatagram = (from, port, data) => {
    const header = [...from.split('.'), port >> 8, port, data.length >> 8, data.length];
    if (this.registers[SR] === UDP) this.#take(Buffer.concat([Buffer.from(header), data]));
  };

  /** What does not fit waits, as behind a closed TCP window. */
  #take(data) {
    const all = data.length ? Buffer.concat([this.backlog, data]) : this.backlog;
    const part = all.subarray(0, this.size(RX_SIZE) - distance(this.rxTaken, this.rxEnd));
    for (const byte of part) this.rx[this.rxEnd++ % this.size(RX_SIZE)] = byte;
    this.backlog = all.subarray(part.length);
    if (part.length) this.#signal(RECV);
    if (this.ending && !this.backlog.length && this.registers[SR] === ESTABLISHED)
      this.#enter(CLOSE_WAIT, DISCON);
  }

  #acknowledge() {
    const next = this.registers.readUInt16BE(RX_RD);
    assert.ok(distance(this.rxTaken, next) <= distance(this.rxTaken, this.rxEnd), 'read too far');
    this.rxTaken = next;
    this.#take(Buffer.alloc(0));
  }
}

export class W5500 {
  sockets = [];
  /** How many bytes have crossed the SPI. */
  traffic = 0;
  /** It ignores the SPI, and the pull-up on MISO is all that answers. */
  dead = false;
  #awakeAt = Infinity;
  #resetAt = 0;
  #releasedAt = -Infinity;
  #frame = null;
  #busy = false;

  constructor(chip, lan) {
    Object.assign(this, { chip, lan });
    this.reset();
    chip.onPin(PIN.RESET, (level) => {
      assert.ok(!level || chip.now - this.#resetAt >= 500 * US, 'the reset is too short');
      this.#awakeAt = level ? chip.now + MS : Infinity;
      if (level) return;
      this.#resetAt = chip.now;
      this.reset();
    });
    chip.onPin(PIN.SELECT, (level) => {
      assert.ok(!this.#busy, 'the select line moved within a byte');
      if (level !== false) this.#releasedAt = chip.now;
      else assert.ok(chip.now - this.#releasedAt >= 30, 'under 30 ns between two transfers');
      this.#frame = level === false ? { count: 0, address: 0, control: 0 } : null;
    });
    this.#attach(chip.mcu.spi[0]);
  }

  /** The bytes so far of the transfer that is under way. */
  get progress() {
    return this.#frame?.count ?? 0;
  }

  #attach(spi) {
    const { gpio } = this.chip.mcu;
    let answer;
    const done = this.chip.clock.createAlarm(() => {
      this.#busy = false;
      spi.completeTransmit(answer);
    });
    spi.onTransmit = (byte) => {
      if (!this.#frame?.count) {
        assert.ok(this.#frame, 'the W5500 is not selected');
        assert.ok(spi.enabled && spi.dataBits === 8 && spi.spiMode === 0, 'not SPI mode 0');
        assert.ok(spi.clockFrequency > 0 && spi.clockFrequency <= 33.3e6, 'the SPI clock is wrong');
        assert.ok([PIN.MISO, PIN.SCK, PIN.MOSI].every((pin) => gpio[pin].functionSelect === 1));
        assert.ok(gpio[PIN.MISO].inputEnable && this.chip.now >= this.#awakeAt);
      }
      this.#busy = true;
      this.traffic++;
      answer = this.dead ? 0xff : (this.#exchange(this.#frame, byte) ?? 0);
      done.schedule((8 * SECOND) / spi.clockFrequency);
    };
  }

  /** Also what a dip in its supply does. */
  reset() {
    for (const socket of this.sockets) socket.close();
    this.common = Buffer.alloc(0x40);
    this.sockets = Array.from({ length: 8 }, () => new Socket(this));
    this.updateInterrupt();
  }

  updateInterrupt() {
    const mask = this.common[COMMON.SIMR];
    const pending = this.sockets.some((socket, n) => mask & (1 << n) && socket.registers[IR]);
    this.chip.setPin(PIN.INTERRUPT, !pending);
  }

  #exchange(frame, byte) {
    if (++frame.count <= 2) return void (frame.address = (frame.address << 8) | byte);
    if (frame.count === 3) return void assert.equal((frame.control = byte) & 3, 0);
    const [block, writing, address] = [frame.control >> 3, frame.control & 4, frame.address++];
    if (block === 0) return writing ? this.#writeCommon(address, byte) : this.#readCommon(address);
    const socket = this.sockets[block >> 2];
    if (block % 4 === 1)
      return writing ? socket.writeRegister(address, byte) : socket.readRegister(address);
    if (block % 4 === 3 && !writing) return socket.rx[address % socket.size(RX_SIZE)];
    assert.ok(block % 4 === 2 && writing, `block ${block} is used the wrong way`);
    socket.tx[address % socket.size(TX_SIZE)] = byte;
  }

  #readCommon(address) {
    if (address === COMMON.VERSION) return 4;
    return address === COMMON.PHY ? 0xb8 | (this.lan.plugged ? 7 : 0) : this.common[address];
  }

  #writeCommon(address, byte) {
    assert.ok((address >= COMMON.GAR && address < COMMON.SIPR + 4) || address === COMMON.SIMR);
    this.common[address] = byte;
    this.updateInterrupt();
  }
}
