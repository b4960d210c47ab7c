import type { WizardKind } from '../../../engine/wizards/choices';
import { BrewPage } from './pages/BrewPage';
import { CapturePage } from './pages/CapturePage';
import { CastPage } from './pages/CastPage';
import { FunctionPointerPage } from './pages/FunctionPointerPage';
import { PointerPage } from './pages/PointerPage';
import type { WizardView } from './pages/page';
import { StringPage } from './pages/StringPage';
import { ConformPage, SizedStructPage } from './pages/TailPages';
import { UnionPage } from './pages/UnionPage';
import { ValuesPage } from './pages/ValuesPage';

export const VIEWS: { [Kind in WizardKind]: WizardView<Kind> } = {
  capture: { title: 'SCL Capture Wizard', Page: CapturePage, tall: true },
  cast: { title: 'SCL Cast Wizard', Page: CastPage },
  functionPointer: { title: 'SCL Function Pointer Wizard', Page: FunctionPointerPage },
  pointer: {
    title: 'SCL Pointer Wizard',
    Page: PointerPage,
    tall: true,
    pageCount: ({ shape }) => (shape === 'sized' ? 2 : 1),
  },
  string: { title: 'SCL String Wizard', Page: StringPage, tall: true },
  union: { title: 'SCL Union Wizard', Page: UnionPage, tall: true },
  values: { title: 'SCL Values Wizard', Page: ValuesPage },
  conform: { title: 'SCL Conformant Array Wizard', Page: ConformPage },
  sizedStruct: { title: 'SCL Sized Struct Wizard', Page: SizedStructPage },
  brew: { title: 'SCL Brew Class Wizard', Page: BrewPage },
};
