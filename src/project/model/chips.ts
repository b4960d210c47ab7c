/** The core of a chip, by its part number, for where only that is known. */

const arm = (core: string): string[] => ['arm-none-eabi-gcc', `-mcpu=cortex-${core}`, '-mthumb'];

const CHIPS: [RegExp, string[]][] = [
  [/^(?:(?:stm|gd|apm)32f0|nrf51|lpc11|xmc1)/, arm('m0')],
  [/^(?:stm32(?:[cglu]0|wb0|wl3)|rp2040|(?:at)?sam[cdlr][12]|lpc8|mk[el]\d|mspm0|efm32[hz]g|py32f0)/, arm('m0plus')],
  [/^(?:stm32(?:f[12]|l1)|(?:gd|apm)32f[12]|lpc1[3578]|(?:at)?sam3|lm3s|efm32[gltjw]g?\d|cc2650)/, arm('m3')],
  [/^(?:stm32(?:[hlu]5|u3|wba)|nrf(?:53|54|91)|rp235|lpc55|efr32.g2|mcx[an])/, arm('m33')],
  [
    /^(?:stm32(?:f[34]|[gl]4|w[bl]|mp1)|(?:gd|apm|at)32f[34]|nrf52|lpc[45]|(?:at)?sam(?:4|[de]5)|mk\d|tm4c|xmc4|msp432|efr32)/,
    arm('m4'),
  ],
  [/^(?:stm32[fh]7|(?:at)?sam[esv]7|mimxrt1)/, arm('m7')],
  [/^stm32n6/, arm('m55')],
  [/^(?:esp32-?[chp]\d|ch32v|gd32vf)/, ['riscv32-elf-gcc']],
  [/^esp(?:32|8266)/, ['xtensa-elf-gcc']],
  [/^at(?:x?mega|tiny)/, ['avr-gcc']],
  [/^msp430/, ['msp430-elf-gcc']],
];

/** A GCC command for the chip, with nothing but the processor. */
export function commandForChip(chip: string): string[] | undefined {
  const name = chip.toLowerCase().replace(/^_+(?:avr_)?/, '');
  return CHIPS.find(([pattern]) => pattern.test(name))?.[1];
}

/** The flag that names the chip's core. Where that is not known, it says so in `notes`. */
export function coreFlags(chip: string, notes: Set<string>): string[] {
  const flags = commandForChip(chip)?.slice(1);
  if (!flags) notes.add(`The core of ${chip ? `'${chip}'` : 'its chip'} is not known, so a Cortex-M4 is assumed.`);
  return flags ?? [];
}
