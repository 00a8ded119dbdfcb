import { build } from './lib/bundle';
import { runScript } from './lib/project';

runScript(build);
