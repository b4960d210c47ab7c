import { callsFeature } from '../features/calls';
import { compileFeature } from '../features/compile';
import { connectFeature } from '../features/connect';
import { consoleFeature } from '../features/console';
import { editorFeature } from '../features/editor';
import { exercisesFeature } from '../features/exercises';
import { filesFeature } from '../features/files';
import { firstCallFeature } from '../features/first-call';
import { generateFeature } from '../features/generate';
import { importFeature } from '../features/import';
import { inspectorFeature } from '../features/inspector';
import { interfacesFeature } from '../features/interfaces';
import { offlineFeature } from '../features/offline';
import { problemsFeature } from '../features/problems';
import { settingsFeature } from '../features/settings';
import { setupFeature } from '../features/setup';
import { suggestFeature } from '../features/suggest';
import { testsFeature } from '../features/tests';
import { traceFeature } from '../features/trace';
import { watchFeature } from '../features/watch';
import { welcomeFeature } from '../features/welcome';
import { wizardsFeature } from '../features/wizards';
import { workspacesFeature } from '../features/workspaces';
import type { Feature } from '../state/feature';

/** Their commands come in this order: in the palette, and where two share keys. */
export const FEATURES: readonly Feature[] = [
  wizardsFeature,
  suggestFeature,
  compileFeature,
  generateFeature,
  connectFeature,
  callsFeature,
  traceFeature,
  watchFeature,
  consoleFeature,
  testsFeature,
  interfacesFeature,
  importFeature,
  workspacesFeature,
  filesFeature,
  setupFeature,
  settingsFeature,
  editorFeature,
  welcomeFeature,
  problemsFeature,
  inspectorFeature,
  firstCallFeature,
  exercisesFeature,
  offlineFeature,
];
