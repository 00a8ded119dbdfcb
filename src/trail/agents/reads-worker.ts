// The exported API's reads, off the extension host's thread.
import { serveWorker } from '../../base/worker';
import { openStore, type Store } from '../store/store';
import type { ListRequest, OutputRequest, SearchRequest } from './answers';
import { withRealPaths } from './folders';
import { TrailReads } from './reads';

let store: Store | undefined;
const reads = (folders: string[]): TrailReads =>
  new TrailReads((store ??= openStore()), { folders: withRealPaths(folders), clips: false });

const api = {
  search: (folders: string[], request: SearchRequest) => reads(folders).search(request),
  listCommands: (folders: string[], request?: ListRequest) => reads(folders).listCommands(request),
  readOutput: (folders: string[], request: OutputRequest) => reads(folders).readOutput(request),
};

export type ReadsWorker = typeof api;

serveWorker(api);
