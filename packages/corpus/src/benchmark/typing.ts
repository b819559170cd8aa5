// Keystrokes in an editor: `dotsugar lsp` on a sugared workspace, beside rust-analyzer alone on its legal twin.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { changeBetween, LineIndex } from '@dotsugar/desugar';
import { CorpusError } from '../corpus-error';
import { Editor, findRustAnalyzer } from '../editor';
import { parseRust } from '../round-trips/grammar';
import type { Tool } from '../round-trips/subject';
import type { Twins } from './crates';
import type { Timing } from './timing';

export type TypingPlace = 'body' | 'signature';

export interface Typing {
  input: string;
  /** Ours, and then rust-analyzer's. The peak memory is that of our own process, through all the typing. */
  timings: Record<TypingPlace, Timing[]>;
}

const LINES = 2000;
/** Between two keystrokes. What one server does after its answer should not run into the other's turn. */
const PAUSE_MS = 400;
const WARM_UP = 4;
/** Builds would share the two sides' processors, and no keystroke waits for one. */
const SETTINGS = {
  checkOnSave: false,
  cargo: { buildScripts: { enable: false } },
  cachePriming: { enable: false },
};
const CAPABILITIES = {
  textDocument: {
    completion: { completionItem: { resolveSupport: { properties: ['documentation', 'detail'] } } },
  },
  experimental: {},
};

/** What is put into the file, with the `word` typed at its `‸`. Completion must offer that word. */
const SCRIPTS = {
  body: { code: ' let _typed = 0_u32.‸;', word: 'count_ones' },
  signature: { code: '\nfn _typed(_: core::cmp::‸) {}\n', word: 'Ordering' },
};

export async function timeTyping({ commands }: Tool, twins: Twins, rounds: number): Promise<Typing> {
  const analyzer = findRustAnalyzer();
  if (!analyzer) throw new CorpusError('there is no rust-analyzer on PATH, or in `DOTSUGAR_RUST_ANALYZER`');
  const read = (folder: string, file: string): string => readFileSync(join(folder, file), 'utf8');
  const linesOf = (file: string): number => new LineIndex(read(twins.legal, file)).lineCount - 1;
  const [path = ''] = twins.sugaredFiles.toSorted(
    (first, second) => Math.abs(linesOf(first) - LINES) - Math.abs(linesOf(second) - LINES),
  );
  const sides = [
    {
      label: 'dotsugar lsp',
      command: [...commands.dotsugar, 'lsp', '--server', analyzer.program],
      folder: twins.sugared,
    },
    { label: 'rust-analyzer', command: [analyzer.program], folder: twins.legal },
  ].map(({ label, command, folder }) => ({
    label,
    text: read(folder, path),
    editor: new Editor(command, folder, analyzer.env),
  }));

  try {
    for (const { editor, text } of sides) {
      await editor.start(CAPABILITIES, SETTINGS);
      editor.open(path, text);
      await editor.untilQuiescent();
    }
    // The function that is typed in holds a site, which is where the twins first differ.
    const [sugared, legal] = sides.map(({ text }) => text) as [string, string];
    const site = changeBetween(sugared, legal).start;
    const body = parseRust(legal)
      .descendantForIndex(site)
      .closest(['function_item'])!
      .childForFieldName('body')!;

    const timings = {} as Typing['timings'];
    for (const place of ['body', 'signature'] as const) {
      const typists = sides.map(({ editor, text }) =>
        typist(editor, path, text, place === 'body' ? body.startIndex + 1 : text.length, SCRIPTS[place]),
      );
      timings[place] = sides.map(({ label }) => ({ label, seconds: [] }));
      for (let round = -WARM_UP; round < rounds; round++) {
        for (const index of round % 2 === 0 ? [0, 1] : [1, 0]) {
          const seconds = await typists[index]!();
          if (round >= 0) timings[place][index]!.seconds.push(seconds);
          await delay(PAUSE_MS);
        }
      }
    }
    for (const [ours] of Object.values(timings))
      ours!.peakMegabytes = peakMegabytesOf(sides[0]!.editor.process.pid);
    return { input: `${linesOf(path).toLocaleString('en')} of ${twins.size}`, timings };
  } finally {
    await Promise.all(sides.map(({ editor }) => editor.stop().catch(() => editor.process.kill())));
  }
}

/** Each call types one letter of the word, or deletes one once it is nearly whole, and times the completion after it. */
function typist(
  editor: Editor,
  path: string,
  text: string,
  offset: number,
  { code, word }: (typeof SCRIPTS)[TypingPlace],
): () => Promise<number> {
  const lines = (text.slice(0, offset) + code.split('‸')[0]).split('\n');
  const at = (typed: number): object => ({ line: lines.length - 1, character: lines.at(-1)!.length + typed });
  editor.change(path, { text: text.slice(0, offset) + code.replace('‸', word[0]!) + text.slice(offset) });
  let [typed, step] = [1, 1];
  return async () => {
    const [before, start] = [typed, performance.now()];
    typed += step;
    if (typed === 1 || typed === word.length - 1) step = -step;
    editor.change(path, {
      range: { start: at(Math.min(before, typed)), end: at(before) },
      text: word.slice(before, typed),
    });
    const params = { textDocument: { uri: editor.uriOf(path) }, position: at(typed) };
    const result = await editor.ask<{ items: { label: string }[] } | null>('textDocument/completion', params);
    const seconds = (performance.now() - start) / 1000;
    if (!result?.items.some(({ label }) => label.startsWith(word)))
      throw new CorpusError(`completion in \`${path}\` did not offer \`${word}\``);
    return seconds;
  };
}

/** Only Linux tells it of a process that still runs. */
function peakMegabytesOf(id: number | undefined): number | undefined {
  if (process.platform !== 'linux') return undefined;
  return (Number(/^VmHWM:\s*(\d+)/m.exec(readFileSync(`/proc/${id}/status`, 'utf8'))?.[1]) * 1024) / 1e6;
}
