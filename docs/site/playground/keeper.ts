// Keeps the user's work: in the address bar, and in storage for what the address does not hold yet, or cannot.
import { decodeLink, encodeLink, LinkError, parseProgram, type Program } from '../link';

const KEY = 'dotsugar.draft.v1';

/** Browsers limit how often the address may change, and each change holds up the result of the next key. */
const PAUSE_MS = 300;

/** Browsers refuse much longer addresses. */
const LONGEST_HASH = 1_000_000;

interface Draft {
  program: Program;
  /** The address at the time. The draft is at least as new as that link. */
  hash: string;
  /** A reload can fetch the address that was there just before. */
  formerHash: string;
}

/** The program to open: the link's, unless this tab has since edited it, or else the last one worked on. */
export async function restore(): Promise<{ program?: Program; complaint?: string }> {
  const { hash } = location;
  const own = readDraft('sessionStorage');
  const isReload = performance
    .getEntriesByType('navigation')
    .some((entry) => (entry as PerformanceNavigationTiming).type === 'reload');
  if (own && (own.hash === hash || (isReload && own.formerHash === hash))) return { program: own.program };
  const fallback = (own ?? readDraft('localStorage'))?.program;
  if (hash === '') return { program: fallback };
  const linked = await openLink(hash);
  return { program: fallback, ...linked };
}

export async function openLink(hash: string): Promise<{ program: Program } | { complaint: string }> {
  try {
    return { program: await decodeLink(hash) };
  } catch (error) {
    if (error instanceof LinkError) return { complaint: error.message };
    throw error;
  }
}

export class Keeper {
  private unsaved: Program | undefined;
  private timer: number | undefined;
  private saving = Promise.resolve();
  private formerHash = '';
  private keptAt = -Infinity;

  constructor(private readonly complain: (message: string) => void) {
    addEventListener('pagehide', () => this.unsaved && writeDraft(this.unsaved, this.formerHash));
  }

  /** Saves at once after a quiet spell, and otherwise at the next pause. */
  keep(program: Program): void {
    this.unsaved = program;
    const pause = PAUSE_MS + program.source.length / 2000;
    const isQuiet = performance.now() - this.keptAt > pause;
    this.keptAt = performance.now();
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => void this.flush(), isQuiet ? 0 : pause);
  }

  /** Resolves when the address holds the latest program. */
  flush(): Promise<void> {
    clearTimeout(this.timer);
    return (this.saving = this.saving.then(() => this.save()).catch(() => undefined));
  }

  private async save(): Promise<void> {
    const program = this.unsaved;
    if (!program) return;
    const before = location.hash;
    const hash = await encodeLink(program);
    // The user has gone to another link meanwhile.
    if (location.hash !== before) return;
    const fits = hash.length <= LONGEST_HASH;
    history.replaceState(null, '', fits ? hash : location.pathname + location.search);
    this.formerHash = before;
    const isStored = writeDraft(program, before);
    if (this.unsaved === program) this.unsaved = undefined;
    if (!fits)
      this.complain(`This code is too long for a link${isStored ? '' : ', and will not survive a reload'}.`);
  }
}

type Store = 'sessionStorage' | 'localStorage';

function readDraft(store: Store): Draft | undefined {
  try {
    const { program, ...hashes } = JSON.parse(window[store].getItem(KEY) ?? '') as Draft;
    return { program: parseProgram(program), ...hashes };
  } catch {
    return undefined;
  }
}

function writeDraft(program: Program, formerHash: string): boolean {
  const json = JSON.stringify({ program, hash: location.hash, formerHash } satisfies Draft);
  try {
    for (const store of [sessionStorage, localStorage]) {
      store.removeItem(KEY);
      store.setItem(KEY, json);
    }
    return true;
  } catch {
    return false;
  }
}
