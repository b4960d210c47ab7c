import { defineFeature } from '../../state/feature';
import { fill } from '../../state/slots';
import { showTab } from '../../state/tabs';
import { Welcome } from './Welcome';

/** The page that shows while no tab is in front. */
export const welcomeFeature = defineFeature({
  commands: [{ id: 'help.welcome', title: 'Show Welcome Page', group: 'Help', run: () => showTab() }],
  fills: [fill('home', 10, Welcome)],
});
