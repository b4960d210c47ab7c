import { readdirSync, readFileSync } from 'node:fs';
import { compileOptions, decodeFile } from '../../c';
import { DEFAULT_SETTINGS } from '../../workspace/settings';
import { repeats } from '../fields';
import { findNode, rootOf } from '../outline/nodes';
import { childId, INTERFACES_ID, TYPE_INFO_ID } from '../outline/types';
import { Session } from '../session';
import { offers, planCapture, planWizard, reviewWizard, startWizard } from '../wizards/queries';
import { sittingOf } from '../wizards/queries/sitting';

/** A session, driven as the page drives it. */
export class Bench {
  session: Session;

  constructor(
    files: Record<string, string | Uint8Array>,
    { topLevel = Object.keys(files), compile = {}, ...settings } = {},
  ) {
    const bytes = (content) => (typeof content === 'string' ? new TextEncoder().encode(content) : content);
    this.session = new Session({
      id: 'test',
      name: 'Test',
      files: new Map(Object.entries(files).map(([path, content]) => [path, bytes(content)])),
      topLevel,
      settings: { ...DEFAULT_SETTINGS, ...settings, compile: compileOptions(compile) },
    });
  }

  text(path = 'main.h') {
    return decodeFile(this.session.workspace.files.get(path)).text;
  }

  texts() {
    return Object.fromEntries([...this.session.workspace.files.keys()].map((path) => [path, this.text(path)]));
  }

  write(path, text) {
    this.session.change({ write: new Map([[path, new TextEncoder().encode(text)]]) });
  }

  pragmas(path = 'main.h') {
    return this.text(path).match(/(?<=#pragma )scl_.*\)/g) ?? [];
  }

  problems() {
    return this.session.build.diagnostics.map(({ code }) => code);
  }

  errors() {
    return this.session.build.diagnostics.filter(({ severity }) => severity === 'error').map(({ message }) => message);
  }

  /** The id of an interface, or of a field below it, as in `f.p.m` or `f.ReturnValue`. */
  node(path: string) {
    const [name, ...keys] = path.split('.');
    const id = this.idIn(INTERFACES_ID, name);
    const direct = childId(id, ...keys);
    return findNode(this.session.catalog, direct) ? direct : childId(id, 'ParameterList', ...keys);
  }

  /** The id of a declaration under one of Type Info's folders. */
  declaration(folder: string, path: string) {
    const [name, ...keys] = path.split('.');
    return childId(this.idIn(childId(TYPE_INFO_ID, folder), name), ...keys);
  }

  idIn(folder: string, name: string) {
    const headers = findNode(this.session.catalog, folder).children();
    const header = headers.find((each) => each.children().some(({ key }) => key === name));
    if (!header) throw new Error(`'${name}' is not in the tree.`);
    return childId(folder, header.key, name);
  }

  /** Every node below the Interfaces folder, each recursive type once. */
  interfaceNodes() {
    const walk = (node, id) => [
      { node, id },
      ...((!(node.field && repeats(node.field())) && node.children?.()) || []).flatMap((child) =>
        walk(child, childId(id, child.key)),
      ),
    ];
    return walk(rootOf(this.session.catalog).children()[0], INTERFACES_ID);
  }

  open(kind, ...nodes) {
    const start = startWizard(this.session, kind, nodes);
    if ('refusal' in start) throw new Error(start.refusal);
    return start;
  }

  /** A wizard's state without its suggestion, and with some choices changed. `scope` picks the first reach of that scope. */
  state(kind, node, choices = {}, scope = undefined) {
    const plain = sittingOf(this.session, { kind, nodes: [node] });
    const start = { ...this.open(kind, node), reach: plain.reach, choices: plain.read() };
    const reach = scope ? start.reaches.find((each) => each.scope === scope).address : start.reach;
    return { ...start, reach, choices: { ...start.choices, ...choices } };
  }

  review(...args) {
    return reviewWizard(this.session, this.state(...args));
  }

  offered(state, kind, search = '') {
    return offers(this.session, state, kind, search).items;
  }

  apply(plan) {
    if (!plan.change) throw new Error(plan.errors.join('\n'));
    this.session.change(plan.change);
    return plan;
  }

  finish(...args) {
    return this.apply(planWizard(this.session, this.state(...args)));
  }

  remove(kind, node) {
    return this.apply(planWizard(this.session, this.open(kind, node), true));
  }

  capture(...names) {
    return this.apply(
      planCapture(
        this.session,
        names.map((name) => this.declaration('Global Functions', name)),
      ),
    );
  }
}

export function header(body: string, ...pragmas: string[]) {
  const block =
    pragmas.length > 0 ? `#ifdef _SCL\n${pragmas.map((each) => `#pragma ${each}\n`).join('')}#endif\n\n` : '';
  return `#ifndef MAIN_H\n#define MAIN_H\n${body}\n\n${block}#endif\n`;
}

export function benchOf(body: string, ...pragmas: string[]) {
  return new Bench({ 'main.h': header(body, ...pragmas) });
}

export function sampleFiles() {
  const paths = readdirSync('samples', { recursive: true }).filter(
    (path) => path.endsWith('.h') && !path.startsWith('oven'),
  );
  return Object.fromEntries(paths.sort().map((path) => [path, readFileSync(`samples/${path}`, 'utf8')]));
}
