/** The sample project's board: QEMU's MPS2 AN386, with a probe that serves RTT on a TCP port of loopback. */
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Ram, serveRtt } from './rtt';

export const QEMU = 'qemu-system-arm';
/** As the project's linker script has it. */
const RAM = { base: 0x21000000, size: 256 * 1024 };

export class Board {
  private readonly folder = mkdtempSync(join(tmpdir(), 'scl-board-'));
  private running?: { qemu: ChildProcess; ram: Ram };
  private host?: Socket;
  private readonly probe = createServer((socket) => {
    // As with a real probe's server, there is one host at a time.
    if (!this.running || (this.host && !this.host.destroyed)) return void socket.destroy();
    this.host = socket;
    serveRtt(this.running.ram, socket);
  });

  /** Gives the device. If the port is in use, it takes another. */
  async listen(port: number): Promise<string> {
    await once(this.probe.listen(port, '127.0.0.1'), 'listening').catch(() =>
      once(this.probe.listen(0, '127.0.0.1'), 'listening'),
    );
    return `TCP:127.0.0.1:${(this.probe.address() as AddressInfo).port}`;
  }

  /** In place of the firmware that was running, on a board with cleared RAM. */
  run(firmware: string): void {
    this.halt();
    const file = join(this.folder, 'ram');
    rmSync(file, { force: true });
    const descriptor = openSync(file, 'w+');
    const memory = `memory-backend-file,id=ram,size=16M,mem-path=${file.replaceAll(',', ',,')},share=on`;
    const machine = ['-M', 'mps2-an386,memory-backend=ram', '-object', memory, '-kernel', firmware];
    const qemu = spawn(QEMU, [...machine, '-nic', 'none', '-display', 'none', '-serial', 'none', '-monitor', 'none'], {
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    let printed = '';
    qemu.stderr.on('data', (text) => {
      printed += text;
    });
    qemu.on('close', () => {
      if (this.running?.qemu !== qemu) return;
      this.halt();
      process.stderr.write(`${printed}QEMU has stopped. A change to the project starts it again.\n`);
    });
    this.running = { qemu, ram: { descriptor, ...RAM } };
  }

  close(): void {
    this.halt();
    this.probe.close();
    rmSync(this.folder, { recursive: true, force: true });
  }

  private halt(): void {
    this.host?.destroy();
    if (!this.running) return;
    this.running.qemu.kill('SIGKILL');
    closeSync(this.running.ram.descriptor);
    this.running = undefined;
  }
}
