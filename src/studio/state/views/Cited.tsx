import type { ReactElement, ReactNode } from 'react';
import type { Site } from '../../../c/body/sources';
import { siteLabel } from '../../../suggest/suggestion';
import { openFile } from '../tabs';

/** Opens a line of a source or a header. */
export function SiteLink({ site, onOpen }: { site: Site; onOpen?(): void }): ReactElement {
  const { file, line } = site;
  const open = (): void => {
    onOpen?.();
    openFile(file, { preview: true, range: { line, column: 1, endLine: line, endColumn: Number.MAX_SAFE_INTEGER } });
  };
  return (
    <button type="button" className="link" title={`Open ${file} at line ${line}`} onClick={open}>
      {siteLabel(site)}
    </button>
  );
}

/** A reason, with the lines that it cites as links. */
export function Cited({ text, sites, onOpen }: { text: string; sites: readonly Site[]; onOpen?(): void }): ReactNode {
  const byLabel = new Map(sites.map((site) => [siteLabel(site), site]));
  if (byLabel.size === 0) return text;
  const labels = [...byLabel.keys()].map((label) => label.replace(/\W/g, '\\$&'));
  return text.split(new RegExp(`(${labels.join('|')})(?!\\d)`)).map((part, index) => {
    const site = byLabel.get(part);
    // biome-ignore lint/suspicious/noArrayIndexKey: the parts of one text never move
    return site ? <SiteLink key={index} site={site} onOpen={onOpen} /> : part;
  });
}
