// The DI40 controller, wired to the chip as docs/bridge.md shows.
import assert from 'node:assert/strict';
import { US } from './chip.js';

const PIN = { PHASE_0: 2, ENABLE_1: 6, ENABLE_2: 7, REQUEST: 8, DATA: 9, READ: 10, PROTECT: 11 };
const OUTPUTS = 12;
/** The bits of port 10h. */
export const LATCH = { PHASES: 0x0f, DRIVE_1: 0x10, DATA: 0x20, READ: 0x40, DRIVE_2: 0x80 };

export class Di40 {
  /** If this is an array, it gets the start and the width of each read pulse. */
  recording = null;
  /** Called as each pulse starts. */
  onPulse = () => {};
  pulses = 0;
  #flipFlop = false;
  #register = 0;

  constructor(chip) {
    this.chip = chip;
    this.output(LATCH.READ);
    chip.onPin(PIN.READ, (level) => {
      if (!this.driven) return;
      const last = this.recording?.at(-1);
      if (last && !level) last.width = chip.now - last.start;
      if (!level) return;
      this.recording?.push({ start: chip.now });
      this.#flipFlop = !this.#flipFlop;
      this.pulses++;
      this.onPulse();
    });
    chip.onPin(OUTPUTS, () => chip.after(20 * US, () => this.#checkRelease()));
  }

  /** Whether the bridge's two outputs reach the cable. */
  get driven() {
    return this.chip.getPin(OUTPUTS) === false;
  }

  #checkRelease() {
    const selected = this.latch & (LATCH.DRIVE_1 | LATCH.DRIVE_2);
    const settled = this.chip.now - this.changedAt >= 20 * US;
    assert.ok(selected || !settled || !this.driven, 'the cable is driven with no drive selected');
  }

  get protected() {
    assert.ok(this.driven, 'write protection is asked of a drive that does not answer');
    return this.chip.getPin(PIN.PROTECT);
  }

  /** Port 10h. */
  output(latch) {
    const { chip } = this;
    this.latch = latch;
    this.changedAt = chip.now;
    for (let phase = 0; phase < 4; phase++) chip.setPin(PIN.PHASE_0 + phase, latch & (1 << phase));
    chip.setPin(PIN.ENABLE_1, !(latch & LATCH.DRIVE_1));
    chip.setPin(PIN.ENABLE_2, !(latch & LATCH.DRIVE_2));
    chip.setPin(PIN.REQUEST, latch & LATCH.READ);
    chip.setPin(PIN.DATA, latch & LATCH.DATA);
  }

  /** Ports 11h to 13h. */
  input(port) {
    if (port === 0x12) return this.#flipFlop ? 0x80 : 0;
    if (port === 0x13) return this.protected ? 0x80 : 0;
    this.#register = ((this.#register << 1) | !this.#flipFlop) & 0xff;
    this.#flipFlop = false;
    return this.#register;
  }
}
