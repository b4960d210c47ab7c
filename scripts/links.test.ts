/** The manual's links lead to files and headings that exist, and the README lists every page. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';

const README = new URL('../README.md', import.meta.url);
const DOCS = new URL('../docs/', import.meta.url);
const PAGES = readdirSync(DOCS)
  .filter((name) => name.endsWith('.md'))
  .map((name) => new URL(name, DOCS));

const proseOf = (page: URL) => readFileSync(page, 'utf8').replace(/^```.*?^```/gms, '');

const linksOf = (page: URL) =>
  [
    ...proseOf(page)
      .replace(/`[^`]*`/g, '')
      .matchAll(/\]\(([^)]+)\)/g),
  ].map(([, target]) => new URL(target, page));

/** As GitHub makes them. */
const anchorsOf = (page: URL) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(
    ([, title]) =>
      `#${title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-')}`,
  );

const resolves = (link: URL) => existsSync(link) && (!link.hash || anchorsOf(link).includes(link.hash));

it('every link in the manual resolves', () => {
  const broken = [README, ...PAGES].flatMap((page) =>
    linksOf(page)
      .filter((link) => link.protocol === 'file:' && !resolves(link))
      .map((link) => `${page.pathname} -> ${link.pathname}${link.hash}`),
  );
  expect(broken).toEqual([]);
});

it('the README links to every page', () => {
  const linked = linksOf(README).map(({ pathname }) => pathname);
  expect(linked).toEqual(expect.arrayContaining(PAGES.map(({ pathname }) => pathname)));
});
