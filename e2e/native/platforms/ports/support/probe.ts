/** OpenOCD on QEMU, which has no JTAG: a model of a JTAG-DP and a MEM-AP over the file that holds the machine's RAM. */
import { once } from 'node:events';
import { closeSync, openSync, readSync, writeSync } from 'node:fs';
import { type AddressInfo, createServer, type Server } from 'node:net';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { scratch, start } from '../../../../support/run';

export const RAM = { start: 0x21000000, size: 0x10000 };

/** IEEE 1149.1: each state's successors, for TMS low and high. */
const TAP = {
  reset: ['idle', 'reset'],
  idle: ['idle', 'selectDr'],
  selectDr: ['captureDr', 'selectIr'],
  captureDr: ['shiftDr', 'exit1Dr'],
  shiftDr: ['shiftDr', 'exit1Dr'],
  exit1Dr: ['pauseDr', 'updateDr'],
  pauseDr: ['pauseDr', 'exit2Dr'],
  exit2Dr: ['shiftDr', 'updateDr'],
  updateDr: ['idle', 'selectDr'],
  selectIr: ['captureIr', 'reset'],
  captureIr: ['shiftIr', 'exit1Ir'],
  shiftIr: ['shiftIr', 'exit1Ir'],
  exit1Ir: ['pauseIr', 'updateIr'],
  pauseIr: ['pauseIr', 'exit2Ir'],
  exit2Ir: ['shiftIr', 'updateIr'],
  updateIr: ['idle', 'selectDr'],
} as const;
const [DPACC, APACC, IDCODE] = [0xa, 0xb, 0xe];
/** CPUID, and a DHCSR that says that the core is running. */
const CORE: Record<number, number> = { 3758157056: 0x410fc241, 3758157296: 0x01010001 };

/** Gives the function that does one DPACC or APACC access. */
function debugPort(file: number) {
  let [control, select, size, step, address] = [0, 0, 2, 0, 0];
  const move = (value?: number) => {
    const [at, lanes] = [address, Buffer.alloc(4)];
    address += step << size;
    if (at < RAM.start || at >= RAM.start + RAM.size) return CORE[at] ?? 0;
    lanes.writeUInt32LE(value ?? 0);
    if (value === undefined) readSync(file, lanes, at % 4, 1 << size, at - RAM.start);
    else writeSync(file, lanes, at % 4, 1 << size, at - RAM.start);
    return lanes.readUInt32LE();
  };
  return (instruction: number, register: number, value?: number): number => {
    const name = instruction === DPACC ? `dp ${register}` : `ap ${(select & 0xf0) + register}`;
    if (instruction === APACC && select >>> 24) return 0;
    if (name === 'ap 12') return move(value);
    if (/^ap (16|20|24|28)$/.test(name)) return CORE[address - (address % 16) + register] ?? 0;
    if (value === undefined) {
      const powered = (control | ((control & 0x50000000) << 1)) >>> 0;
      return { 'dp 4': powered, 'ap 0': 0x40 | size | (step << 4), 'ap 4': address, 'ap 252': 0x24770011 }[name] ?? 0;
    }
    if (name === 'dp 4') control = value & 0x50000001;
    if (name === 'dp 8') select = value;
    if (name === 'ap 0') [size, step] = [value & 3, value & 0x30 ? 1 : 0];
    if (name === 'ap 4') address = value;
    return 0;
  };
}

/** Speaks OpenOCD's remote_bitbang protocol. */
function jtagServer(file: number): Server {
  return createServer({ noDelay: true }, (socket) => {
    const access = debugPort(file);
    let state: keyof typeof TAP = 'reset';
    let [instruction, shift, width, result, wasHigh] = [IDCODE, 0, 1, 0, false];
    const clock = (tms: number, tdi: number) => {
      const isAccess = instruction === DPACC || instruction === APACC;
      if (state === 'captureIr') [shift, width] = [1, 4];
      if (state === 'captureDr') {
        [shift, width] = isAccess ? [result * 8 + 2, 35] : instruction === IDCODE ? [0x4ba00477, 32] : [0, 1];
      }
      if (state === 'shiftIr' || state === 'shiftDr') shift = Math.floor(shift / 2) + tdi * 2 ** (width - 1);
      state = TAP[state][tms];
      if (state === 'reset') instruction = IDCODE;
      if (state === 'updateIr') instruction = shift;
      if (state === 'updateDr' && isAccess) {
        result = access(instruction, ((shift % 8) >> 1) * 4, shift % 2 ? undefined : Math.floor(shift / 8));
      }
    };
    socket.on('error', () => {});
    socket.on('data', (commands) => {
      let answers = '';
      for (const command of commands) {
        if (command === 0x52) answers += shift % 2;
        if (command < 0x30 || command > 0x37) continue;
        if (command & 4 && !wasHigh) clock((command >> 1) & 1, command & 1);
        wasHigh = (command & 4) !== 0;
      }
      if (answers) socket.write(answers);
    });
  });
}

async function portOf(server: Server): Promise<number> {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return (server.address() as AddressInfo).port;
}

/** Runs the firmware, and gives the device at which OpenOCD serves a channel of the control block with this id. */
export async function throughOpenOcd(firmware: string, id = 'SEGGER RTT', channel = 0) {
  const path = join(scratch({ ram: new Uint8Array(2 ** 24) }), 'ram');
  const memory = `memory-backend-file,id=m,size=16M,mem-path=${path},share=on`;
  const machine = ['-M', 'mps2-an386,memory-backend=m', '-object', memory, '-nic', 'none', '-display', 'none'];
  const qemu = start('qemu-system-arm', [...machine, '-kernel', firmware]);
  const file = openSync(path, 'r+');
  const ram = Buffer.alloc(RAM.size);
  const hasBlock = () => readSync(file, ram, 0, RAM.size, 0) && ram.includes(id);
  await vi.waitUntil(hasBlock, { timeout: 60_000 });

  const [jtag, spare] = [jtagServer(file), createServer()];
  const [jtagPort, port] = [await portOf(jtag), await portOf(spare)];
  spare.close();
  const commands = [
    ...['gdb', 'tcl', 'telnet'].map((service) => `${service}_port disabled`),
    'bindto 127.0.0.1',
    `adapter driver remote_bitbang; remote_bitbang host 127.0.0.1; remote_bitbang port ${jtagPort}`,
    'jtag newtap chip cpu -irlen 4; dap create chip.dap -chain-position chip.cpu',
    'target create chip.cpu cortex_m -dap chip.dap; init',
    `rtt setup ${RAM.start} ${RAM.size} "${id}"; rtt start; rtt polling_interval 1; rtt server start ${port} ${channel}`,
  ];
  const openOcd = start(
    'openocd',
    commands.flatMap((command) => ['-c', command]),
  );
  onTestFinished(async () => {
    await Promise.all([openOcd.stop('SIGKILL'), qemu.stop('SIGKILL')]);
    jtag.close(() => closeSync(file));
  });
  await openOcd.printed(/Listening on port \d+ for rtt/);
  return { device: `TCP:127.0.0.1:${port}`, ram };
}
