/** Where the headers lie that a toolchain or a vendor's tool installs, and that a project's folder therefore lacks. */
import type { Project } from '../model/project';

const ORIGINS: [RegExp, string][] = [
  [
    /^(?:avr|util|compat)\//,
    'avr-libc. Add the include folder that holds avr/io.h: /usr/lib/avr/include on Linux, hardware/tools/avr/avr/include in the Arduino IDE, or avr/include in any avr-gcc',
  ],
  [
    /^(?:msp430|in430|iomacros)/,
    'TI’s support files. Add the include folder of msp430-gcc, or ccs_base/msp430/include_gcc of Code Composer Studio',
  ],
  [
    /^stm32\w\w+xx(?:_hal|_ll_\w+)?\.h$/,
    'ST’s STM32Cube package. Add its Drivers folder, which CubeMX keeps under STM32Cube/Repository in your home folder',
  ],
  [
    /^(?:Arduino|HardwareSerial|SoftwareSerial|Stream|Print|Wire|SPI|EEPROM|Servo)\.h$/i,
    'the Arduino core. An empty stand-in serves where its classes are not used. The core itself is under Arduino15/packages, or .platformio/packages in your home folder',
  ],
  [/^(?:core_cm\w+|cmsis_(?:gcc|compiler|version))\.h$/, 'Arm’s CMSIS. Add its folder CMSIS/Core/Include'],
];

const PACKS = 'Keil’s packs, if it is the chip’s. Add the chip’s pack and ARM/CMSIS, from Arm/Packs in %LOCALAPPDATA%';

/** A sentence for each origin, about the first of its headers among `missing`. */
export function originsOf(missing: readonly string[], build?: Project['kind']): string[] {
  const sentences = new Map<string, string>();
  for (const name of missing) {
    const origin = build === 'keil' ? PACKS : ORIGINS.find(([names]) => names.test(name))?.[1];
    if (origin && !sentences.has(origin)) sentences.set(origin, `${name} comes with ${origin}.`);
  }
  return [...sentences.values()];
}
