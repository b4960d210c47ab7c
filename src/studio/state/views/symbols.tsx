/** The icon of each kind of node, and the badge of each kind of mark. */
import {
  ArrowLeft,
  ArrowLeftRight,
  ArrowRight,
  Box,
  Boxes,
  Braces,
  Check,
  CornerDownLeft,
  Diamond,
  Equal,
  FileCode,
  FlaskConical,
  Folder,
  Hash,
  ListOrdered,
  LogIn,
  type LucideIcon,
  Mail,
  Plug,
  Radar,
  Split,
  SquareFunction,
  TriangleAlert,
  Type,
  Variable,
} from 'lucide-react';
import type { ReactElement } from 'react';
import type { Mark, NodeKind } from '../../../engine/outline/types';
import { Badge, type Tone } from '../../ui/controls';

const NODE_ICONS: Record<NodeKind, [LucideIcon, Tone]> = {
  workspace: [Boxes, 'neutral'],
  folder: [Folder, 'neutral'],
  header: [FileCode, 'neutral'],
  interface: [Plug, 'accent'],
  message: [Mail, 'accent'],
  tracePoint: [Radar, 'accent'],
  testUnit: [FlaskConical, 'accent'],
  object: [Box, 'accent'],
  command: [LogIn, 'neutral'],
  response: [CornerDownLeft, 'neutral'],
  field: [Diamond, 'teal'],
  function: [SquareFunction, 'violet'],
  variable: [Variable, 'teal'],
  struct: [Braces, 'teal'],
  union: [Split, 'teal'],
  enum: [ListOrdered, 'teal'],
  typedef: [Type, 'teal'],
  macro: [Hash, 'violet'],
  constant: [Equal, 'neutral'],
};

const MARK_LOOKS: Record<Mark['role'], { icon?: LucideIcon; tone: Tone }> = {
  in: { icon: ArrowRight, tone: 'accent' },
  out: { icon: ArrowLeft, tone: 'success' },
  both: { icon: ArrowLeftRight, tone: 'violet' },
  plain: { tone: 'teal' },
  captured: { icon: Check, tone: 'success' },
  undecided: { icon: TriangleAlert, tone: 'warning' },
};

export function NodeIcon({ kind }: { kind: NodeKind }): ReactElement {
  const [Icon, tone] = NODE_ICONS[kind];
  return <Icon data-tone={tone} data-kind={kind} />;
}

export function Marks({ marks }: { marks: readonly Mark[] }): ReactElement[] {
  return marks.map(({ text, role, title }) => (
    <Badge key={text} title={title} {...MARK_LOOKS[role]}>
      {text}
    </Badge>
  ));
}
