/** What `.project` says of an Eclipse project: its name, and the files that are linked into it from elsewhere. */
import { baseName, directoryOf, joinPath, relativePath } from '../../c/source/file-system';
import { below, inFolder, isSource } from '../model/paths';
import { ProjectError } from '../model/project';
import type { Tree } from '../model/tree';
import { all, readXml, textAt } from './xml';

export class EclipsePaths {
  private readonly name: string;
  /** Where each link leads, by its path in the project. */
  private readonly links = new Map<string, string>();
  private readonly variables = new Map<string, string>();

  constructor(
    private readonly tree: Tree,
    private readonly home: string,
    macros: Iterable<[string, string]>,
  ) {
    const description = this.readDescription();
    this.name = textAt(description, 'name') || baseName(home);
    const own = all(description, 'variableList/variable').map((each) => [textAt(each, 'name'), textAt(each, 'value')]);
    const given = {
      ProjName: this.name,
      ProjDirPath: home,
      PROJECT_LOC: home,
      PROJECT_ROOT: home,
      project_loc: home,
      WorkspaceDirPath: directoryOf(home),
      WORKSPACE_LOC: directoryOf(home),
    };
    for (const [name, value] of [...Object.entries(given), ...own, ...macros]) this.variables.set(name, uriPath(value));
    for (const link of all(description, 'linkedResources/link')) {
      const written = uriPath(textAt(link, 'locationURI') || textAt(link, 'location'));
      if (written.startsWith('virtual:')) continue;
      // A location may start with a bare variable.
      const path = this.expand(written.replace(/^[A-Z][\w-]+(?=\/)/, (name) => `\${${name}}`));
      if (path !== undefined) this.links.set(textAt(link, 'name'), joinPath(home, path));
    }
  }

  /** Undefined if it needs a variable that only the IDE has. */
  expand(written: string): string | undefined {
    let text = written;
    for (let turns = 0; turns < 100 && text.length < 100_000; turns++) {
      const [reference, name] = /\$\{([^${}]*)\}/.exec(text) ?? [];
      if (reference === undefined) return text;
      const value = this.valueOf(name);
      if (value === undefined) {
        this.tree.notes.add(`${reference} is not known, so what needs it is left out.`);
        return undefined;
      }
      text = text.replace(reference, () => value);
    }
    throw new ProjectError(`The variables in '${written}' refer to themselves.`);
  }

  /** Every source, by its path in the project. */
  sources(): Map<string, string> {
    const found = new Map<string, string>();
    for (const [name, written] of [['', this.home], ...this.links]) {
      const place = this.tree.locate(written) ?? written;
      if (isSource(name)) found.set(name, place);
      else
        for (const path of this.tree.walk(place).filter(isSource))
          found.set(inFolder(name, relativePath(place, path)), path);
    }
    return found;
  }

  private readDescription(): ReturnType<typeof readXml> | undefined {
    const text = this.tree.text(joinPath(this.home, '.project'));
    try {
      return text === undefined ? undefined : readXml(text, 'projectDescription');
    } catch (error) {
      throw new ProjectError(`The .project beside it cannot be read. ${(error as Error).message}`);
    }
  }

  private valueOf(name: string): string | undefined {
    const [, levels, variable] = /^PARENT-(\d{1,2})-(.+)/.exec(name) ?? [];
    if (variable) return `\${${variable}}${'/..'.repeat(Number(levels))}`;
    const [, project, inside = ''] = /^workspace_loc:[\\/]?([^\\/]*)[\\/]?(.*)/.exec(name) ?? [];
    if (project === undefined) return this.variables.get(name === 'workspace_loc' ? 'WORKSPACE_LOC' : name);
    const sibling = joinPath(directoryOf(this.home), project);
    // A project that was renamed keeps its old name in its paths.
    if (project !== this.name && this.tree.has(sibling)) return joinPath(sibling, inside);
    for (const [link, place] of this.links) {
      const rest = below(link, inside);
      if (rest !== undefined) return joinPath(place, rest);
    }
    return joinPath(this.home, inside);
  }
}

function uriPath(uri: string): string {
  const path = uri.replace(/^file:\/*(?=[A-Za-z]:)|^file:(?:\/\/)?/, '');
  return path.replace(/%([0-7][\dA-F])/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
}
