import { expose } from 'comlink';
import { addBuiltInHeaders } from '../src/c/headers/built-in';
import { LIBRARY } from '../src/c/headers/library';
import { SourceService } from '../src/engine/sources/service';

addBuiltInHeaders(LIBRARY);
expose(new SourceService());
