import { execFile } from 'node:child_process';
import { dirname, resolve } from 'node:path';
import type { DocumentFormattingParams, TextEdit } from 'vscode-languageserver-protocol';
import { printError } from '../../streams';
import { formatCommandOf } from '../settings';
import { editsBetween } from '../text/changes';
import type { Request } from './request';

/** rust-analyzer would format the expansion, whose lines are longer. So the command is given the user's text. */
export async function formatting(request: Request<DocumentFormattingParams>): Promise<TextEdit[] | null> {
  const { document, mirror, session } = request;
  if (!document || !mirror?.sites.length) return request.ask();
  const [program = '', ...args] = formatCommandOf(session.settings);
  const { content } = mirror.user;
  const formatted = await new Promise<string | undefined>((done) => {
    const child = execFile(
      program.includes('/') ? resolve(session.folders[0] ?? '.', program) : program,
      args,
      { cwd: dirname(document.path), maxBuffer: Infinity },
      (error, output) => {
        // Mostly it is a syntax error, which the user has been shown.
        if (error) printError(`dotsugar: cannot format \`${document.path}\`: ${error.message}\n`);
        done(error ? undefined : output);
      },
    );
    child.stdin?.on('error', () => {}).end(content);
  });
  if (!formatted || formatted === content) return null;
  return editsBetween(content, formatted).map(({ original, generated }) => ({
    range: mirror.user.rangeOf(original),
    newText: formatted.slice(generated.start, generated.end),
  }));
}
