import { Plus, X } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import type { Rule } from '../../../host/answers/rules';
import type { Entry } from '../../../host/core/catalog';
import { Button, Callout, IconButton } from '../../ui/controls';
import { Select, TextField } from '../../ui/fields';
import { messageOf } from '../../ui/notices';
import { type Choices, type DescribedRule, FIRST_CHOICES, type Output, ruleOf } from './rules';

interface Props {
  entry: Entry;
  /** What Output Data holds. */
  output: Output;
  rules: readonly DescribedRule[];
  uses: ReadonlyMap<Rule, number>;
  /** Rejects if one is refused. */
  onChange(rules: DescribedRule[]): Promise<void>;
}

export function StandingRules({ entry, output, rules, uses, onChange }: Props): ReactElement {
  const [choices, setChoices] = useState(FIRST_CHOICES);
  const [problem, setProblem] = useState<string>();
  const field = <Key extends keyof Choices>(key: Key) => ({
    value: choices[key],
    onChange(value: Choices[Key]): void {
      setChoices({ ...choices, [key]: value });
      setProblem(undefined);
    },
  });
  const change = (next: () => DescribedRule[]): void => {
    (async () => onChange(next()))().catch((error) => setProblem(messageOf(error)));
  };
  const { calls, action } = choices;
  const changes: [Choices['action'], string][] = [
    ['to', 'Run the original, and return'],
    ['plus', 'Run the original, and add'],
    ['times', 'Run the original, and multiply by'],
  ];
  const ofOriginal: [Choices['action'], string][] = [
    ['pass', 'Run the original'],
    ...(entry.returns === undefined ? [] : changes),
  ];

  return (
    <>
      <h3 className="eyebrow">Standing Answers</h3>
      {rules.length > 0 && (
        <ol className="live-history" aria-label="Standing answers">
          {rules.map((each) => (
            <li key={each.id}>
              <div className="row">
                <code className="grow ellipsis" title={each.text}>
                  {each.text}
                </code>
                <span className="hint">used {uses.get(each.rule) ?? 0}×</span>
                <IconButton
                  label={`Remove: ${each.text}`}
                  icon={X}
                  onClick={() => change(() => rules.filter((other) => other !== each))}
                />
              </div>
            </li>
          ))}
        </ol>
      )}
      <div className="live-rule">
        <Select
          label="For"
          options={[
            ['every', 'Every call'],
            ['once', 'One call, in its turn'],
            ['nth', 'Call number'],
            ...entry.parameters.map(({ name }): [Choices['calls'], string] => [`=${name}`, `Calls where ${name} is`]),
          ]}
          {...field('calls')}
        />
        {calls === 'nth' && <TextField label="Number" {...field('nth')} />}
        {calls.startsWith('=') && <TextField label="Value" placeholder="3, or JSON" {...field('equals')} />}
        <Select
          label="Do"
          options={[['answer', 'Answer with the Output Data'], ...(entry.message ? [] : ofOriginal)]}
          {...field('action')}
        />
        {action !== 'answer' && action !== 'pass' && <TextField label="Operand" {...field('operand')} />}
        <TextField label="Delay, ms" placeholder="0" {...field('delay')} />
        <Button icon={Plus} onClick={() => change(() => [...rules, ruleOf(entry, choices, output)])}>
          Add
        </Button>
      </div>
      {problem ? (
        <div role="alert">
          <Callout tone="error">{problem}</Callout>
        </div>
      ) : (
        <p className="hint">
          The first that fits a call answers it. While there are any, a call that none fits runs the original.
        </p>
      )}
    </>
  );
}
