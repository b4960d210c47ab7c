import { defineFeature } from '../../state/feature';
import { fill } from '../../state/slots';
import { connect, connectProbe, connectSerial, disconnect } from './commands';
import { ConnectButton, LinkStatus } from './LinkItems';

/** Connecting to a target, and the state of the link. */
export const connectFeature = defineFeature({
  commands: [connect, connectSerial, connectProbe, disconnect],
  fills: [fill('toolbar', 30, ConnectButton), fill('status', 60, LinkStatus)],
});
