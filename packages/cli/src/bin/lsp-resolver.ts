// The thread in which `dotsugar lsp` finds sites. `lsp/resolver/client.ts` starts it.
import { parentPort } from 'node:worker_threads';
import { ResolverThread } from '../lsp/resolver/thread';

new ResolverThread(parentPort!);
