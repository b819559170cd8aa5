// A further thread for a large input. `static/threads.ts` starts it.
import { parentPort, workerData } from 'node:worker_threads';
import { SourceFiles } from '../project/sources';
import { takeShares, type Work } from '../static/threads';

const work = workerData as Work;
const sources = new SourceFiles(work.spelledFolder);
parentPort!.postMessage([takeShares(work, sources.read), [...sources.unreadable.keys()]]);
