// Links to the playground are a stored format: one that was posted must open for ever.
import {
  DEFAULT_OPTIONS,
  OptionError,
  parseEdition,
  parseOptions,
  type Edition,
  type LanguageOptions,
} from '@dotsugar/desugar';

export interface Settings {
  edition: Edition;
  options: LanguageOptions;
}

/** All that decides the playground's output. */
export interface Program extends Settings {
  source: string;
  /** A second set of options, whose output is shown beside the first. */
  compared?: Settings;
}

export function sidesOf({ edition, options, compared }: Program): Settings[] {
  return [{ edition, options }, ...(compared ? [compared] : [])];
}

/** A link cannot be opened. The message is fit to show. */
export class LinkError extends Error {}

/** A short link must not be able to fill the memory. */
const LARGEST_JSON = 40_000_000;

/**
 * Version 1 is `#v1.` and the program's JSON, compressed with zlib, whose checksum tells damage, in base64url.
 * Every option is written out, so that a change of default leaves old links as they were.
 */
export async function encodeLink({ source, edition, options, compared }: Program): Promise<string> {
  const json = new Blob([JSON.stringify({ source, edition, options, compared })]);
  const bytes = new Uint8Array(
    await new Response(json.stream().pipeThrough(new CompressionStream('deflate'))).arrayBuffer(),
  );
  let binary = '';
  for (let at = 0; at < bytes.length; at += 8192)
    binary += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return `#v1.${btoa(binary).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
}

export async function decodeLink(hash: string): Promise<Program> {
  const [, version, data = ''] = /^#v(\d{1,9})\.(.*)$/.exec(hash) ?? [];
  if (version !== undefined && version !== '1') {
    throw new LinkError(
      `This link is in format ${version}, which this version of the playground cannot read.`,
    );
  }
  try {
    // Forums take the punctuation after a link into it.
    const binary = atob(
      data
        .replace(/[.,;:!?)\]]+$/, '')
        .replaceAll('-', '+')
        .replaceAll('_', '/'),
    );
    return parseProgram(JSON.parse(await inflate(Uint8Array.from(binary, (byte) => byte.charCodeAt(0)))));
  } catch (error) {
    if (error instanceof OptionError) throw new LinkError(`This link cannot be opened: ${error.message}.`);
    throw new LinkError('This link is damaged, perhaps cut short, so its code could not be loaded.');
  }
}

/** Checks a program that came from outside. */
export function parseProgram(json: unknown): Program {
  const { source, compared } = json as { source?: unknown; compared?: unknown };
  if (typeof source !== 'string') throw new TypeError('a program needs its source');
  return {
    source,
    ...parseSettings(json),
    ...(compared !== undefined && { compared: parseSettings(compared) }),
  };
}

function parseSettings(json: unknown): Settings {
  const { edition, options = {} } = json as { edition?: unknown; options?: Record<string, unknown> };
  return { edition: parseEdition(edition), options: { ...DEFAULT_OPTIONS, ...parseOptions(options) } };
}

async function inflate(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  let size = 0;
  const bounded = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      size += chunk.length;
      if (size > LARGEST_JSON) throw new RangeError('too large');
      controller.enqueue(chunk);
    },
  });
  const stream = new Blob([bytes])
    .stream()
    .pipeThrough(new DecompressionStream('deflate'))
    .pipeThrough(bounded);
  return new Response(stream).text();
}
