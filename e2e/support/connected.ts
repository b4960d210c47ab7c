import { onTestFinished } from 'vitest';
import { connect, type Database, type Inputs, type Warning } from '../../src/host/node';

/** The host library, connected for the length of a test. */
export async function connected(database: Database, device: string) {
  const warnings: Warning[] = [];
  const onWarning = (warning: Warning) => void warnings.push(warning);
  const target = await connect({ database, device, timeout: 60_000, onWarning, onError: () => {} });
  onTestFinished(() => target.close());
  return {
    target,
    warnings,
    value: async (name: string, args: Inputs = {}) => (await target.call(name, args)).return,
    /** The message with which a call fails. */
    failure: (name: string, args: Inputs = {}) =>
      target.call(name, args).then(
        () => 'It did not fail.',
        (error: Error) => error.message,
      ),
  };
}
