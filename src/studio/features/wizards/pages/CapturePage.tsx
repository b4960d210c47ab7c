import type { ComponentType, ReactElement } from 'react';
import type { CaptureForm, Choices } from '../../../../engine/wizards/choices';
import { Checkbox, RadioGroup, type RadioOption, TextField } from '../../../ui/fields';
import { BrowseField, ListField } from './BrowseFields';
import { type PageProps, withRefusals } from './page';

type Props = PageProps<'capture'>;
type Capture = Choices['capture'];

const FORMS: Record<CaptureForm, { label: string; hint: string; Fields?: ComponentType<Props> }> = {
  function: { label: 'Function', hint: 'The host can call it, or stand in for it.', Fields: FunctionFields },
  testList: {
    label: 'Test Unit',
    hint: 'The selected functions are tests that the host runs.',
    Fields: TestListFields,
  },
  message: { label: 'Message', hint: 'The macro is a message’s id, with its attributes.', Fields: MessageFields },
  tracePoint: {
    label: 'Trace Point',
    hint: 'The macro numbers an event that the target reports.',
    Fields: TracePointFields,
  },
  variable: { label: 'Variable', hint: 'The host can read it, write it and watch it change.', Fields: VariableFields },
  object: {
    label: 'Address',
    hint: 'The host can pass its address by name, wherever an opaque pointer to its type is wanted.',
  },
  wrapper: {
    label: 'Wrapper',
    hint: 'A macro cannot be called from afar, so a small function that uses it is captured in its place.',
    Fields: WrapperFields,
  },
  testCClass: {
    label: 'C Test Class',
    hint: 'The struct’s function pointers are tests that the host runs.',
    Fields: CClassFields,
  },
  testClass: {
    label: 'Test Class',
    hint: 'The class’s public methods are tests that the host runs.',
    Fields: FixtureFields,
  },
};

const CONTEXTS: RadioOption<Capture['context']>[] = [
  { value: 'none', label: 'None', hint: 'Calls inside the target go straight to the function.' },
  { value: 'DEFINITION', label: 'DEFINITION', hint: 'Every call is caught, where the function is implemented.' },
  {
    value: 'REFERENCE',
    label: 'REFERENCE',
    hint: 'Calls are caught in the files that make them. It needs no source of the function.',
  },
];

const MANGLINGS: RadioOption<Capture['mangling']>[] = [
  { value: 'IMPLICIT', label: 'IMPLICIT', hint: 'Every use of the name in those files is redirected.' },
  { value: 'EXPLICIT', label: 'EXPLICIT', hint: 'Only the uses that you wrap in srTEST_INTERCEPT() are.' },
];

const EXCHANGES = {
  command: 'By its id, this is a one-way command.',
  response: 'By its id, this is a one-way response.',
  'two-way': 'By its id, this is a two-way message.',
  broadcast: 'By its id, this is a broadcast.',
};

export function CapturePage(props: Props): ReactElement {
  const { choices, facts, refusals, set } = props;
  const options = (facts.forms ?? []).map((value) => ({ value, ...FORMS[value] }));
  const { hint, Fields } = FORMS[choices.form];
  return (
    <>
      {options.length > 1 ? (
        <RadioGroup
          label="Capture As"
          layout="cards"
          options={withRefusals('form', options, refusals)}
          value={choices.form}
          onChange={(form) => set({ form })}
        />
      ) : (
        <p className="muted">{hint}</p>
      )}
      {Fields && <Fields {...props} />}
    </>
  );
}

function VariableFields({ choices, set }: Props): ReactElement {
  return (
    <Checkbox
      label="Read Only"
      hint="The target refuses every write. A const variable is read-only anyway."
      checked={choices.readOnly}
      onChange={(readOnly) => set({ readOnly })}
    />
  );
}

function SuidField({ choices, set, browse }: Props): ReactElement {
  return (
    <BrowseField
      label="SUID"
      kind="size"
      placeholder="Automatic"
      hint="The interface’s number. Fix it only if something outside depends on it."
      value={choices.suid}
      browse={browse}
      onChange={(suid) => set({ suid })}
    />
  );
}

function FunctionFields(props: Props): ReactElement {
  const { choices, refusals, set } = props;
  return (
    <>
      <SuidField {...props} />
      <RadioGroup
        label="Interception"
        layout="lines"
        options={withRefusals('context', CONTEXTS, refusals)}
        value={choices.context}
        onChange={(context) => set({ context })}
      />
      {choices.context !== 'none' && (
        <>
          <RadioGroup
            label="Name Mangling"
            layout="lines"
            options={MANGLINGS}
            value={choices.mangling}
            onChange={(mangling) => set({ mangling })}
          />
          <TextField
            label="Group"
            placeholder="STRIDE_TEST_GROUP"
            hint="A source file defines this macro to have the group’s functions intercepted."
            value={choices.group}
            onChange={(group) => set({ group })}
          />
        </>
      )}
    </>
  );
}

function WrapperFields(props: Props): ReactElement {
  return (
    <>
      <TextField
        label="Prototype"
        hint="A macro has no types, so give them here. The parameters go to the macro in order."
        value={props.choices.prototype}
        onChange={(prototype) => props.set({ prototype })}
      />
      <SuidField {...props} />
    </>
  );
}

function MessageFields({ choices, facts: { exchange = 'two-way' }, set, browse }: Props): ReactElement {
  return (
    <>
      <p>{EXCHANGES[exchange]}</p>
      {(exchange === 'command' || exchange === 'two-way') && (
        <BrowseField
          label="Command Payload"
          kind="payloadType"
          placeholder="None"
          hint="The type of the data that goes to the owner."
          value={choices.command}
          browse={browse}
          onChange={(command) => set({ command })}
        />
      )}
      {exchange === 'command' ? (
        <ListField
          label="Bound Responses"
          kind="response"
          placeholder="Optional"
          hint="One-way responses that answer this command. A trace shows them as one exchange."
          value={choices.boundResponses}
          browse={browse}
          onChange={(boundResponses) => set({ boundResponses })}
        />
      ) : (
        <BrowseField
          label="Response Payload"
          kind="payloadType"
          placeholder="None"
          hint="The type of the data that comes from the owner."
          value={choices.response}
          browse={browse}
          onChange={(response) => set({ response })}
        />
      )}
    </>
  );
}

function TracePointFields({ choices, set, browse }: Props): ReactElement {
  return (
    <>
      <BrowseField
        label="Payload"
        kind="payloadType"
        placeholder="None"
        hint="The type of the data that is sent with each event."
        value={choices.command}
        browse={browse}
        onChange={(command) => set({ command })}
      />
      <TextField
        label="Format"
        placeholder="Optional, as for printf"
        hint="How a trace shows the event, such as: zone %d is at %.1f"
        value={choices.format}
        onChange={(format) => set({ format })}
      />
      {choices.format && (
        <ListField
          label="Format Arguments"
          kind="payloadField"
          repeats
          hint="A field of the payload, or a constant, for each conversion."
          value={choices.formatArguments}
          browse={browse}
          onChange={(formatArguments) => set({ formatArguments })}
        />
      )}
    </>
  );
}

function FixtureFields({ choices, set, browse }: Props): ReactElement {
  return (
    <div className="field-pair">
      <BrowseField
        label="Setup"
        kind="fixture"
        placeholder="Optional"
        hint="Runs before each test."
        value={choices.setup}
        browse={browse}
        onChange={(setup) => set({ setup })}
      />
      <BrowseField
        label="Teardown"
        kind="fixture"
        placeholder="Optional"
        hint="Runs after each test."
        value={choices.teardown}
        browse={browse}
        onChange={(teardown) => set({ teardown })}
      />
    </div>
  );
}

function TestListFields(props: Props): ReactElement {
  const { choices, set, browse } = props;
  return (
    <>
      <TextField
        label="Unit Name"
        hint="A new identifier, by which the host runs these tests."
        value={choices.unit}
        onChange={(unit) => set({ unit })}
      />
      <ListField
        label="Tests"
        kind="test"
        hint="They take no parameters and run in this order. One that returns an integer passes with 0."
        value={choices.tests}
        browse={browse}
        onChange={(tests) => set({ tests })}
      />
      <FixtureFields {...props} />
    </>
  );
}

function CClassFields(props: Props): ReactElement {
  const { choices, set, browse } = props;
  return (
    <>
      <BrowseField
        label="Init Function"
        kind="lifecycle"
        hint="Fills in the function pointers. The host supplies its other parameters."
        value={choices.init}
        browse={browse}
        onChange={(init) => set({ init })}
      />
      <BrowseField
        label="Deinit Function"
        kind="lifecycle"
        placeholder="Optional"
        hint="Runs after the last test."
        value={choices.deinit}
        browse={browse}
        onChange={(deinit) => set({ deinit })}
      />
      <FixtureFields {...props} />
    </>
  );
}
