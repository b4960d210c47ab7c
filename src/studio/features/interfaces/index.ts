import { defineFeature } from '../../state/feature';
import { useInterfaces } from '../../state/interfaces';
import { rememberTree } from '../../state/remembered';
import { interfaceCommands } from './commands';
import { InterfacesPanel } from './InterfacesPanel';

/** The tree of interfaces and declarations. */
export const interfacesFeature = defineFeature({
  commands: interfaceCommands,
  panels: [
    {
      id: 'interfaces',
      title: 'Interfaces',
      area: 'side',
      order: 20,
      Content: InterfacesPanel,
      command: { keys: 'Alt+I' },
    },
  ],
  start: () => rememberTree('interfaces', useInterfaces),
});
