import type { ReactElement } from 'react';
import type { CompileOptions } from '../../../c/options/options';
import { presetTarget, resolveTarget } from '../../../c/options/presets';
import {
  DIALECTS,
  INTEGER_KINDS,
  KINDED_TYPES,
  PRESET_NAMES,
  SCALARS,
  type Scalar,
  type TargetOverrides,
} from '../../../c/options/target';
import { Button } from '../../ui/controls';
import { Select } from '../../ui/fields';
import type { PageProps } from './draft';

const BYTE_COUNTS = [1, 2, 4, 8, 16];

const SWITCHES = [
  ['bigEndian', 'Byte order', 'Little endian', 'Big endian'],
  ['plainCharIsUnsigned', 'Plain char', 'Signed', 'Unsigned'],
  ['adaptiveEnums', 'Enums', 'As int', 'Adaptive'],
] as const;

interface OverrideProps<Value> {
  label: string;
  bare?: boolean;
  /** Undefined leaves it to the preset. */
  value: Value | undefined;
  preset: Value;
  choices: readonly Value[];
  describe?(value: Value): string;
  onChange(value: Value | undefined): void;
}

function Override<Value>({
  value,
  preset,
  choices,
  describe = String,
  onChange,
  ...rest
}: OverrideProps<Value>): ReactElement {
  const options = choices.map((choice) => [String(choice), describe(choice)] as const);
  return (
    <div className={value === undefined ? undefined : 'overridden'}>
      <Select
        {...rest}
        value={value === undefined ? '' : String(value)}
        options={[['', `${describe(preset)} (preset)`], ...options]}
        onChange={(text) => onChange(choices.find((choice) => String(choice) === text))}
      />
    </div>
  );
}

export function TargetPage({ draft: { compile }, onChange }: PageProps): ReactElement {
  const { overrides } = compile;
  const preset = presetTarget(compile.target);
  // An alignment that is not set follows the size that is.
  const { scalars } = resolveTarget({ ...compile, overrides: { sizes: overrides.sizes } });
  const set = (change: Partial<CompileOptions>): void => onChange({ compile: { ...compile, ...change } });
  const override = (change: TargetOverrides): void =>
    set({ overrides: JSON.parse(JSON.stringify({ ...overrides, ...change })) });
  const nameOf = (scalar: Scalar): string => scalar.replace('_', ' ');
  return (
    <div className="settings-page">
      <div className="stack">
        <Select
          label="Preset"
          value={compile.target}
          options={PRESET_NAMES.map((name) => [name, `${name}: ${presetTarget(name).description}`])}
          onChange={(target) => set({ target })}
        >
          <Button title="Leave everything to the preset" onClick={() => set({ overrides: {}, dialect: undefined })}>
            Reset
          </Button>
        </Select>
        <div className="settings-grid">
          <Select
            label="Language"
            value={compile.language}
            options={[
              ['c', 'C'],
              ['c++', 'C++'],
            ]}
            onChange={(language) => set({ language })}
          />
          <Override
            label="Compatibility"
            value={compile.dialect}
            preset={preset.dialect}
            choices={DIALECTS}
            onChange={(dialect) => set({ dialect })}
          />
          <Override
            label="Pack alignment"
            value={overrides.packAlignment}
            preset={preset.packAlignment}
            choices={BYTE_COUNTS}
            onChange={(packAlignment) => override({ packAlignment })}
          />
          {SWITCHES.map(([key, label, off, on]) => (
            <Override
              key={key}
              label={label}
              value={overrides[key]}
              preset={preset[key]}
              choices={[false, true]}
              describe={(value) => (value ? on : off)}
              onChange={(value) => override({ [key]: value })}
            />
          ))}
          {KINDED_TYPES.map((type) => (
            <Override
              key={type}
              label={type}
              value={overrides.kinds?.[type]}
              preset={preset.kinds[type]}
              choices={INTEGER_KINDS}
              onChange={(kind) => override({ kinds: { ...overrides.kinds, [type]: kind } })}
            />
          ))}
        </div>
      </div>
      <table className="settings-sizes">
        <thead>
          <tr>
            <th scope="col">Type</th>
            <th scope="col">Size</th>
            <th scope="col">Alignment</th>
          </tr>
        </thead>
        <tbody>
          {SCALARS.map((scalar) => (
            <tr key={scalar}>
              <th scope="row" className="code">
                {nameOf(scalar)}
              </th>
              <td>
                <Override
                  bare
                  label={`Size of ${nameOf(scalar)}`}
                  value={overrides.sizes?.[scalar]}
                  preset={preset.scalars[scalar].size}
                  choices={scalar === 'long_double' ? [1, 2, 4, 8, 12, 16] : BYTE_COUNTS}
                  onChange={(size) => override({ sizes: { ...overrides.sizes, [scalar]: size } })}
                />
              </td>
              <td>
                <Override
                  bare
                  label={`Alignment of ${nameOf(scalar)}`}
                  value={overrides.alignments?.[scalar]}
                  preset={scalars[scalar].align}
                  choices={BYTE_COUNTS}
                  onChange={(align) => override({ alignments: { ...overrides.alignments, [scalar]: align } })}
                />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
