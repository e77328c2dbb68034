// rp2040js runs its PIO on wall time, with no divider and no delays. This puts it on the clock.

function clockMachine(mcu, pio, machine) {
  const period = () => ((machine.clockDivInt + machine.clockDivFrac / 256) * 1e9) / mcu.clkSys;
  let stepping = false;
  const alarm = mcu.clock.createAlarm(() => {
    const before = machine.cycles;
    stepping = true;
    machine.step();
    stepping = false;
    pio.checkChangedPins();
    if (!machine.waiting) alarm.schedule((machine.cycles - before) * period());
  });

  const checkWait = machine.checkWait.bind(machine);
  machine.checkWait = () => {
    if (!machine.waiting) return;
    checkWait();
    if (!machine.waiting && !stepping && machine.enabled)
      alarm.schedule((1 + machine.waitDelay) * period());
  };

  let running = false;
  return () => {
    if (!machine.enabled) alarm.cancel();
    else if (!running) alarm.schedule(period());
    running = machine.enabled;
  };
}

export function clockPio(mcu) {
  const [pio] = mcu.pio;
  const followEnables = pio.machines.map((machine) => clockMachine(mcu, pio, machine));
  const write = pio.writeUint32.bind(pio);
  pio.run = () => {};
  pio.writeUint32 = (offset, value) => {
    write(offset, value);
    for (const follow of followEnables) follow();
    pio.checkChangedPins();
  };
}
