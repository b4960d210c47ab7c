import { Lightbulb } from 'lucide-react';
import type { Diagnostic, Fix } from '../../../c';
import { carryOut } from '../../state/carryOut';
import { editSettings } from '../../state/history';
import { engine } from '../../state/worker';
import { useWorkspace } from '../../state/workspace';
import type { MenuItem } from '../../ui/overlays';

/** An `#error` that asks for one of many chips has a fix for each; its conditions dialog lists them all. */
const MOST_FIXES = 4;

export function compilerFixes(diagnostic: Diagnostic): MenuItem[] {
  return diagnostic.fixes
    .slice(0, MOST_FIXES)
    .map((fix) => ({ title: fix.title, icon: Lightbulb, run: () => applyFix(diagnostic, fix) }));
}

async function applyFix(diagnostic: Diagnostic, fix: Fix): Promise<void> {
  if (fix.change.kind === 'define') {
    const { compile } = useWorkspace.getState().settings;
    editSettings(fix.title, { compile: { ...compile, defines: [...compile.defines, fix.change.definition] } });
    // The definition may switch on includes whose folders are not known yet.
    await (await import('../../state/includes')).addIncludeDirectories();
  } else await carryOut(() => engine.planFix(diagnostic, fix));
}
