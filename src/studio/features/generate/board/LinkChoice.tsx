import { type ReactElement, useState } from 'react';
import { type FoundLink, findLink, hazardOf, rtosFor } from '../../../../board/survey/board';
import type { BoardState } from '../../../../engine/board';
import { LINKS, parseLink } from '../../../../im/firmware/links';
import { type ImOptions, RTOS_NAMES, type Rtos } from '../../../../im/options';
import { Callout } from '../../../ui/controls';
import { RadioGroup, type RadioOption, Select, TextField } from '../../../ui/fields';

const RTOS_TITLES: Record<Rtos, string> = { none: 'None: the main loop polls', freertos: 'FreeRTOS', zephyr: 'Zephyr' };
const NONE = '';

function optionOf(
  { link, title, baud, console: isConsole, use, idle }: FoundLink,
  isSuggested: boolean,
): RadioOption<string> {
  const [, argument] = link.split(':');
  const facts = [
    link === 'rtt' && 'Through the debug probe',
    argument?.startsWith('h') && argument !== title && argument,
    baud && `${baud} baud`,
    isConsole && 'the project’s console',
    use === 'reads' && 'the project reads it',
    use === 'writes' && !isConsole && 'in use',
    idle && 'not set up',
    isSuggested && 'suggested',
  ];
  return { value: link, label: title, hint: facts.filter(Boolean).join(' · ') };
}

interface Props {
  board: BoardState;
  options: ImOptions;
  onChange(change: Partial<ImOptions>): void;
}

/** A project offers the links that it has. Without one, any kind can be named. */
export function LinkChoice({ board, options: { link, rtos }, onChange }: Props): ReactElement {
  const [first] = useState(link);
  const isFree = board.main === undefined;
  const found = link === undefined ? undefined : findLink(board, link);
  const [id, argument = ''] = link?.split(':') ?? [];
  const kind = LINKS.find((each) => each.id === id);
  const hazard = found && hazardOf(found, rtos ?? kind?.rtos[0]);
  const isGone = first !== undefined && !board.links.some((each) => each.link === first);
  const choices: RadioOption<string>[] = isFree
    ? LINKS.map((each) => ({ value: each.id, label: each.label }))
    : [
        ...board.links.map((each) => optionOf(each, each.link === board.suggested)),
        ...(isGone ? [{ value: first, label: first, hint: 'Not found in the project' }] : []),
      ];

  function choose(value: string): void {
    const example =
      isFree && 'refusal' in parseLink(value) && LINKS.find((each) => each.id === value)?.argument?.example;
    const next = value === NONE ? undefined : example ? `${value}:${example}` : value;
    const keepsRtos = next !== undefined && rtosFor({ rtos: rtos ?? 'none' }, next);
    onChange({ link: next, rtos: next === undefined ? undefined : keepsRtos || rtosFor(board, next) });
  }

  return (
    <section className="stack" aria-label="Link">
      <RadioGroup
        label={board.chip ? `Link to the ${board.chip}` : 'Link'}
        options={[...choices, { value: NONE, label: 'A port of my own' }]}
        value={(isFree ? id : link) ?? NONE}
        onChange={choose}
      />
      {isFree && kind?.argument && (
        <TextField
          label="Which one"
          hint={`Give ${kind.argument.what}.`}
          value={argument}
          onChange={(text) => onChange({ link: text ? `${id}:${text}` : id })}
        />
      )}
      {hazard && <Callout tone="warning">{hazard}</Callout>}
      {kind && (
        <Select
          label="RTOS"
          value={rtos ?? kind.rtos[0]}
          options={RTOS_NAMES.filter((name) => kind.rtos.includes(name)).map((name) => [name, RTOS_TITLES[name]])}
          onChange={(name) => onChange({ rtos: name })}
        />
      )}
    </section>
  );
}
