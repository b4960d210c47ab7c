/**
 * Arm's and IAR's compilers name themselves by macros, which stay undefined here: an SDK answers them with the
 * compiler's own headers and assembly, and gives the same layouts for GCC. A project's own header may not.
 */
import { macroName } from '../../c/options/options';
import { joinPath } from '../../c/source/file-system';
import { isVendors } from '../model/ownership';
import { below, isHeader } from '../model/paths';
import { listed, type Project } from '../model/project';
import type { Tree } from '../model/tree';

const OWN_MACROS: Partial<Record<Project['toolchain'], string[]>> = {
  arm: ['__CC_ARM', '__ARMCC_VERSION'],
  iar: ['__ICCARM__', '__IAR_SYSTEMS_ICC__'],
};

const CONDITION = /^[ \t]*#[ \t]*(?:el)?if(?:.*\\\r?\n)*.*/gm;

/** Notes the project's own headers in `folders` that ask which compiler reads them. */
export function noteOwnMacros(
  tree: Tree,
  toolchain: Project['toolchain'],
  root: string,
  folders: readonly string[],
  defines: readonly string[],
): void {
  const macros = OWN_MACROS[toolchain]?.filter((macro) => !defines.map(macroName).includes(macro));
  if (!macros?.length) return;
  const asks = new RegExp(`\\b(?:${macros.join('|')}|__GNUC__)\\b`);
  const asking = [...new Set(folders)]
    .flatMap((folder) => tree.list(folder).map((name) => joinPath(folder, name)))
    .flatMap((path) => {
      const inside = below(root, path);
      const isOwn = inside && isHeader(inside) && !isVendors(inside);
      return isOwn &&
        tree
          .text(path)
          ?.match(CONDITION)
          ?.some((line) => asks.test(line))
        ? inside
        : [];
    });
  const reading = `Headers are read as by GCC or Clang, without ${macros.join(' and ')}.`;
  const risk = ` These test for the compiler, and may give yours other declarations: ${listed(asking)}.`;
  tree.note(asking.length > 0 ? reading + risk : reading, asking.length === 0);
}
