import { expose } from 'comlink';
import { SourceService } from '../src/engine/sources/service';

expose(new SourceService());
