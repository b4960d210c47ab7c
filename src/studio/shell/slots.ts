/** What fills the window. A feature adds its panel, toolbar button or status item here. */
import { type ComponentType, lazy } from 'react';
import { CompileButton, CompileStatus } from '../compile/CompileStatus';
import { GenerateButton } from '../generate/GenerateButton';
import { InterfacesPanel } from '../interfaces/InterfacesPanel';
import { ConnectButton, LinkStatus } from '../live/LinkItems';
import { UpdateStatus } from '../offline/UpdateStatus';
import { ProblemCount, ProblemsPanel } from '../problems/ProblemsPanel';
import { DecisionStatus } from '../suggest/DecisionStatus';
import { FolderStatus } from '../workspaces/folder/FolderStatus';
import { SaveStatus } from '../workspaces/SaveStatus';
import type { Area } from './layout';

export interface PanelSlot {
  area: Area;
  id: string;
  title: string;
  /** May be `lazy`. */
  Content: ComponentType;
  Badge?: ComponentType;
}

export const PANELS: readonly PanelSlot[] = [
  { area: 'side', id: 'files', title: 'Files', Content: lazy(() => import('../files/FilesPanel')) },
  { area: 'side', id: 'interfaces', title: 'Interfaces', Content: InterfacesPanel },
  { area: 'aside', id: 'inspector', title: 'Inspector', Content: lazy(() => import('../inspector/Inspector')) },
  { area: 'aside', id: 'exercises', title: 'Exercises', Content: lazy(() => import('../exercises/Exercises')) },
  { area: 'bottom', id: 'problems', title: 'Problems', Content: ProblemsPanel, Badge: ProblemCount },
  { area: 'bottom', id: 'trace', title: 'Trace', Content: lazy(() => import('../live/trace/TracePanel')) },
  { area: 'bottom', id: 'console', title: 'Console', Content: lazy(() => import('../live/console/ConsolePanel')) },
  { area: 'bottom', id: 'tests', title: 'Tests', Content: lazy(() => import('../live/TestsPanel')) },
  { area: 'bottom', id: 'suggestions', title: 'Suggestions', Content: lazy(() => import('../suggest/ReviewPanel')) },
];

export const TOOLBAR_ITEMS: Record<string, ComponentType> = {
  CompileButton,
  GenerateButton,
  ConnectButton,
};

export const STATUS_ITEMS: Record<string, ComponentType> = {
  UpdateStatus,
  DecisionStatus,
  FolderStatus,
  CompileStatus,
  SaveStatus,
  LinkStatus,
};
