import { defineFeature } from '../../state/feature';
import { fill } from '../../state/slots';
import { keepOffline } from './register';
import { UpdateStatus } from './UpdateStatus';

/** Working without a network, and updating. */
export const offlineFeature = defineFeature({
  fills: [fill('status', 10, UpdateStatus)],
  start: keepOffline,
});
