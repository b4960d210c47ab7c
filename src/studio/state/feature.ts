import type { ComponentType } from 'react';
import type { Command } from './command';
import type { Area } from './layout';
import type { Fill } from './slots';

export interface Panel {
  id: string;
  title: string;
  area: Area;
  /** Its place among the area's tabs, in tens. */
  order: number;
  /** `lazy`, unless the first screen needs it. */
  Content: ComponentType;
  Badge?: ComponentType;
  /** Gives it a Show command, which is in the group View unless this names another. */
  command?: Partial<Pick<Command, 'keys' | 'icon' | 'group'>>;
}

/** All that a feature gives the shell. What it names here is in the page's first load. */
export interface Feature {
  commands?: readonly Command[];
  panels?: readonly Panel[];
  fills?: readonly Fill[];
  /** Runs once, before the first workspace opens. */
  start?(): void;
  /** Fetches, at the user's first key or click, code that must be ready for the next. */
  preload?(): Promise<unknown>;
}

export function defineFeature(feature: Feature): Feature {
  return feature;
}
