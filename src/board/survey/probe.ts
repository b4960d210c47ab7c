/** The commands that serve RTT on a TCP port, for a project's chip. Each server listens on loopback alone. */
import { baseName } from '../../c/source/file-system';
import { type Memory, type Platform, type ProbeServer, RTT_PORT } from './board';
import { hasSeggersRtt } from './links';
import type { Survey } from './survey';

/** As fully as the project names it: `STM32F405RG` from CubeMX, or only `STM32F405` from a define. */
export function chipOf(survey: Survey, platform: Platform | undefined): string | undefined {
  const { options, project } = survey.input;
  const described = survey
    .near(/\.(?:ioc|uvprojx?|ewp)$|^\.cproject$|^platformio\.ini$/i)
    .map((path) => survey.text(path));
  // The files of a project for several chips may describe another than the build's.
  const built = /^STM32[A-Z]\d/m.exec(options.defines.join('\n'))?.[0];
  const evidence = [
    ...survey.near(/\.ld$/i).map(baseName),
    ...described,
    ...options.defines,
    ...(project?.sources ?? []).map(baseName),
  ]
    .join('\n')
    .replace(/STM32[A-Z]\d/gi, (family) => (built && family.toUpperCase() !== built ? '' : family));
  const patterns = [
    /STM32[A-Z]{1,3}\d[\dA-Z]{1,2}(?<=^.*\d)[A-WZ][\dA-I](?=[A-Z]|\b)/m,
    /STM32(?:[A-Z]\d[\dA-Z]\d|W[BL]\w\d)/i,
    /nRF5[12]\d{3}/i,
    /RP2(?:040|350)/i,
  ];
  const chip = patterns.map((pattern) => pattern.exec(evidence)?.[0]).find(Boolean);
  return chip?.toUpperCase() ?? (platform === 'pico' ? 'RP2040' : undefined);
}

interface Names {
  adapter: string;
  openocd: string;
  jlink: string;
  pyocd: string;
}

function namesOf(chip = ''): Names {
  const lower = chip.toLowerCase();
  const family = /^stm32(..)/.exec(lower)?.[1];
  if (family) {
    const script = /^l[01]/.test(family) ? family : `${family}x`;
    const isWhole = /^stm32(?:w.{5}|[^w].{5})$/.test(lower);
    const part = isWhole ? chip : 'DEVICE';
    return { adapter: 'stlink', openocd: `stm32${script}`, jlink: part, pyocd: isWhole ? lower : 'TARGET' };
  }
  if (/^nrf/.test(lower))
    return {
      adapter: 'jlink',
      openocd: lower.slice(0, 5),
      jlink: `${chip}_XXAA`,
      pyocd: /^nrf51/.test(lower) ? 'nrf51' : lower,
    };
  if (/^rp/.test(lower))
    return {
      adapter: 'cmsis-dap',
      openocd: lower,
      jlink: chip === 'RP2040' ? 'RP2040_M0_0' : 'RP2350_M33_0',
      pyocd: lower,
    };
  return { adapter: 'PROBE', openocd: 'TARGET', jlink: 'DEVICE', pyocd: 'TARGET' };
}

/** As an address and a size. */
function ramOf({ ram }: Memory, chip: string | undefined): string {
  if (ram) return `${ram.origin} 0x${ram.size.toString(16)}`;
  if (chip?.startsWith('RP')) return '0x20000000 0x40000';
  return `${chip && !chip.startsWith('STM32H7') ? '0x20000000' : 'RAM_ADDRESS'} RAM_SIZE`;
}

export function probeServers(survey: Survey, chip: string | undefined, memory: Memory): ProbeServer[] {
  const names = namesOf(chip);
  const setup = `rtt setup ${ramOf(memory, chip)}`;
  // The port leaves the usual id to a console that has it.
  const isSecond = hasSeggersRtt(survey);
  const id = isSecond ? 'SCL RTT' : 'SEGGER RTT';
  const serve = `rtt server start ${RTT_PORT} 0`;
  const each = (flag: string, words: string[]): string =>
    words.map((word) => `${flag} ${word.includes(' ') ? `"${word}"` : word}`).join(' ');
  const adapter = [
    `-f interface/${names.adapter}.cfg`,
    ...(names.adapter === 'jlink' ? ['-c "transport select swd"'] : []),
  ];
  // `rtt start` looks for the control block once. By default OpenOCD polls ten times a second.
  const openocd = [
    'bindto 127.0.0.1',
    ...(chip?.startsWith('RP') ? ['adapter speed 5000'] : []),
    'init',
    `${setup} {${id}}`,
    'rtt start',
    'rtt polling_interval 1',
    serve,
  ];
  const monitored = [`${setup} ${id}`, 'rtt start', serve].map((words) => `monitor ${words}`);
  return [
    {
      name: 'OpenOCD',
      commands: [`openocd ${adapter.join(' ')} -f target/${names.openocd}.cfg ${each('-c', openocd)}`],
      note: 'Start it while the firmware runs, and again after flashing: it looks for the RTT block only once.',
    },
    {
      name: 'J-Link',
      commands: isSecond
        ? []
        : [`JLinkExe -Device ${names.jlink} -If SWD -Speed 4000 -AutoConnect 1 -RTTTelnetPort ${RTT_PORT}`],
      note: isSecond
        ? 'J-Link’s own server gives the project’s RTT console on its port. Use OpenOCD or pyOCD: both drive a J-Link.'
        : 'Leave it at its prompt. On Windows it is JLink.exe.',
    },
    {
      name: 'pyOCD',
      commands: [
        `pyocd gdbserver --target ${names.pyocd} --connect attach`,
        `arm-none-eabi-gdb ${each('-ex', ['target remote 127.0.0.1:3333', ...monitored, 'continue'])}`,
      ],
      note: 'Start them while the firmware runs. pyOCD serves RTT only while GDB lets the program continue.',
    },
  ];
}
