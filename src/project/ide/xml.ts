import { parseXml, XmlElement } from '@rgrove/parse-xml';
import { ProjectError } from '../model/project';

export function readXml(text: string, rootName: string): XmlElement {
  let root: XmlElement | null;
  try {
    // IDEs write a blank line before the declaration, and entities that they never declare.
    root = parseXml(text.trimStart(), { ignoreUndefinedEntities: true }).root;
  } catch (error) {
    const cause = error instanceof RangeError ? 'it is nested too deeply' : (error as Error).message.split('\n')[0];
    throw new ProjectError(`It is damaged: ${cause}.`);
  }
  if (root?.name !== rootName) throw new ProjectError(`It is not a project: it starts with <${root?.name}>.`);
  return root;
}

const elementsIn = (element: XmlElement): XmlElement[] =>
  element.children.filter((child) => child instanceof XmlElement);

/** The elements at a path of names, such as `Targets/Target`. */
export function all(element: XmlElement | undefined, path: string): XmlElement[] {
  const step = (found: XmlElement[], name: string): XmlElement[] =>
    found.flatMap(elementsIn).filter((child) => child.name === name);
  return path.split('/').reduce(step, element ? [element] : []);
}

export const textAt = (element: XmlElement | undefined, path: string): string =>
  all(element, path)[0]?.text.trim() ?? '';

/** Those of a name, at any depth. */
export function descendants(element: XmlElement, name: string): XmlElement[] {
  return elementsIn(element).flatMap((child) => (child.name === name ? child : descendants(child, name)));
}
