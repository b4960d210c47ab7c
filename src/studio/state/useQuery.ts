import { type DependencyList, useEffect, useState } from 'react';
import { messageOf, notify } from '../ui/notices';
import { useCompile } from './compile';

/**
 * Asks the worker, again after each compile and whenever `inputs` change. The last answer stays until the next comes,
 * so nothing flickers; it is undefined before the first.
 */
export function useQuery<Answer>(ask: () => Promise<Answer>, inputs: DependencyList): Answer | undefined {
  const revision = useCompile((state) => (state.summary ? state.revision : 0));
  const [answer, setAnswer] = useState<Answer>();
  // biome-ignore lint/correctness/useExhaustiveDependencies: `inputs` stands for what `ask` reads
  useEffect(() => {
    let wanted = true;
    if (revision === 0) setAnswer(undefined);
    else {
      ask().then(
        (next) => wanted && setAnswer(() => next),
        (error) => wanted && notify({ tone: 'error', text: `The compiler failed: ${messageOf(error)}` }),
      );
    }
    return () => {
      wanted = false;
    };
  }, [revision, ...inputs]);
  return answer;
}
