/** Everything that the page can ask of the worker. A query takes the session first, and gives plain data. */
import { builtInHeader } from '../../c';
import { addSourceFolders } from '../outline/nodes';
import { expandableBelow, nodeInfo, outline, rowDetails } from '../outline/outline';
import { type OutlineRequest, VARIABLES_ID } from '../outline/types';
import type { Session } from '../session';
import { summary } from '../summary';
import { loadHeaders } from './headers';

type Query = (session: Session, ...args: never[]) => unknown;

/** A query whose code loads when it is first asked. */
function lazily<Name extends string, Module extends Record<Name, Query>>(
  load: () => Promise<Module>,
  name: Name,
): Module[Name] {
  async function query(session: Session, ...args: never[]): Promise<unknown> {
    const [module] = await Promise.all([load(), loadHeaders()]);
    return module[name](session, ...args);
  }
  return query as Module[Name];
}

const generator = () => import('../generate');
const language = () => import('../language');
const setup = () => import('./setup');
const suggestions = () => import('../suggest');
const wizards = () => import('../wizards/queries');

const listSources = async (): Promise<void> => addSourceFolders((await import('../outline/sources')).sourceFolders);

export const QUERIES = {
  summary,
  showCurrent: (session: Session) => session.showCurrent(),
  builtInText: (_: Session, path: string) => loadHeaders().then(() => builtInHeader(path)),
  async outline(session: Session, request: OutlineRequest) {
    if (request.filter || request.expanded.has(VARIABLES_ID)) await listSources();
    return outline(session, request);
  },
  rowDetails,
  nodeInfo,
  expandableBelow,
  nodeAt: lazily(language, 'nodeAt'),
  findDeclarations: lazily(() => listSources().then(language), 'findDeclarations'),
  hover: lazily(language, 'hover'),
  definition: lazily(language, 'definition'),
  completions: lazily(language, 'completions'),
  pragmaHelp: lazily(language, 'pragmaHelp'),
  inactiveRanges: lazily(language, 'inactiveRanges'),
  inspect: lazily(() => import('../inspect/inspect'), 'inspect'),
  uncapturedVariables: lazily(() => import('../outline/variables'), 'uncapturedVariables'),
  exercises: lazily(() => import('../outline/exercises'), 'exercises'),
  startWizard: lazily(wizards, 'startWizard'),
  reviewWizard: lazily(wizards, 'reviewWizard'),
  planWizard: lazily(wizards, 'planWizard'),
  planCapture: lazily(wizards, 'planCapture'),
  planFix: lazily(wizards, 'planFix'),
  listSuggestions: lazily(suggestions, 'listSuggestions'),
  locateSuggestion: lazily(suggestions, 'locateSuggestion'),
  locateDecision: lazily(suggestions, 'locateDecision'),
  readSources: lazily(suggestions, 'readSources'),
  planSuggestions: lazily(suggestions, 'planSuggestions'),
  decisions: lazily(suggestions, 'decisions'),
  offers: lazily(wizards, 'offers'),
  moduleSetup: lazily(generator, 'moduleSetup'),
  previewModule: lazily(generator, 'previewModule'),
  planCatchingAll: lazily(generator, 'planCatchingAll'),
  moduleFile: lazily(generator, 'moduleFile'),
  generateIm: lazily(generator, 'generateIm'),
  projectChanges: lazily(generator, 'projectChanges'),
  board: lazily(() => import('../board'), 'board'),
  planMaximum: lazily(() => import('../wizards/queries/maximum'), 'planMaximum'),
  liveDatabase: lazily(() => import('../live'), 'liveDatabase'),
  searchFiles: lazily(() => import('../../workspace/search'), 'searchFiles'),
  findIncludeDirectories: lazily(setup, 'findIncludeDirectories'),
  findProject: lazily(setup, 'findProject'),
  readFlags: lazily(setup, 'readFlags'),
  currentProject: lazily(setup, 'currentProject'),
  findOwnHeaders: lazily(setup, 'findOwnHeaders'),
  orderHeaders: lazily(setup, 'orderHeaders'),
  brokenHeaders: lazily(setup, 'brokenHeaders'),
  planDeclaring: lazily(() => import('./declare'), 'planDeclaring'),
  planInclude: lazily(setup, 'planInclude'),
} satisfies Record<string, Query>;

type Asked<Q> = Q extends (session: Session, ...args: infer Args) => infer Answer
  ? (...args: Args) => Promise<Awaited<Answer>>
  : never;

/** The queries as the page calls them. */
export type Queries = { [Name in keyof typeof QUERIES]: Asked<(typeof QUERIES)[Name]> };
