// `dotsugar lsp` with a stand-in for rust-analyzer, which tells what it was sent and fails on demand.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { Editor } from '@dotsugar/corpus/editor';
import { installedPath, VERSION } from '../src/install';
import { withOurCommands } from '../src/lsp/settings';
import { dotsugar, folderWith, run } from './dotsugar';

const STAND_IN = `#!${process.execPath}
const rpc = require(${JSON.stringify(require.resolve('vscode-jsonrpc/node'))});
const connection = rpc.createMessageConnection(process.stdin, process.stdout);
const seen = { pid: process.pid, texts: {}, saves: 0 };
connection.onRequest('initialize', ({ initializationOptions, capabilities }) => {
  seen.settings = initializationOptions;
  return { capabilities: { positionEncoding: capabilities.general?.positionEncodings[0] } };
});
connection.onNotification('initialized', () => connection.sendNotification('experimental/serverStatus', { health: 'ok', quiescent: true }));
connection.onNotification('textDocument/didOpen', ({ textDocument: { uri, text } }) => void (seen.texts[uri] = text));
connection.onNotification('textDocument/didSave', () => void seen.saves++);
connection.onRequest('check', () => connection.sendNotification('$/progress', { token: 'rust-analyzer/flycheck/0', value: { kind: 'begin' } }));
connection.onRequest('seen', () => seen);
connection.onRequest('configuration', () => connection.sendRequest('workspace/configuration', { items: [{ section: 'rust-analyzer' }] }));
connection.onRequest('echo', (params) => ({ received: JSON.stringify(params.position), position: params.position }));
connection.onRequest('crash', () => process.kill(process.pid, 'SIGKILL'));
connection.onRequest('shutdown', () => null);
connection.listen();
// It does not end by itself.
setInterval(() => {}, 1000);
`;
const SOURCE = 'pub fn f(mut v: Vec<u8>) { "é😀"; Some(1).map(v.push); drop(v); }\n';
const NO_BUILDS = { checkOnSave: false, cargo: { buildScripts: { enable: false } } };

function editorOn(files = {}, { server = STAND_IN, throughLink = false } = {}) {
  const folder = folderWith({
    'real/Cargo.toml': '[package]\nname = "app"\nedition = "2021"\n',
    'real/src/lib.rs': SOURCE,
    server,
    ...files,
  });
  chmodSync(join(folder, 'server'), 0o755);
  symlinkSync('real', join(folder, 'link'));
  const env = { DOTSUGAR_RUST_ANALYZER: join(folder, 'server') };
  return new Editor(
    [process.execPath, installedPath('dist/dotsugar-lsp.js')],
    join(folder, throughLink ? 'link' : 'real'),
    env,
  );
}

/** One that nobody has waited for yet has ended too. */
const isRunning = (id) => /^[^Z]/.test(run('ps', ['-o', 'stat=', '-p', String(id)]).stdout.trim());

async function untilEnded(id) {
  while (isRunning(id)) await delay(50);
}

test('the command without arguments answers --version', () => {
  expect(run(installedPath('dist/dotsugar-lsp.js'), ['--version'])).toMatchObject({
    status: 0,
    stdout: `dotsugar ${VERSION}\n`,
  });
});

test('it ends at the end of an input that is no pipe', () => {
  const server = join(folderWith({ server: STAND_IN }), 'server');
  chmodSync(server, 0o755);
  const command = [installedPath('dist/cli.js'), 'lsp', '--server', server];
  const { status, error } = spawnSync(process.execPath, command, { stdio: 'ignore', timeout: 60_000 });
  expect([status, error]).toEqual([1, undefined]);
});

test("it sets the commands that the user has not, with the user's flags", async () => {
  const editor = editorOn();
  const cargo = { features: ['a'], buildScripts: { enable: false, overrideCommand: null } };
  await editor.start(
    {},
    { ...NO_BUILDS, cargo, check: { command: 'clippy' }, rustfmt: { overrideCommand: ['mine'] } },
  );
  const { settings } = await editor.ask('seen');
  expect(settings.check.overrideCommand.join(' ')).toMatch(
    /cargo-dotsugar.* clippy --workspace .*--features=a/,
  );
  expect(settings.cargo.buildScripts.overrideCommand.join(' ')).toMatch(
    /cargo-dotsugar.* check .*--features=a/,
  );
  expect(settings.runnables.command).toBe(installedPath('dist/cargo-dotsugar.js'));
  expect(settings.rustfmt.overrideCommand).toEqual(['mine']);
  expect(await editor.ask('configuration')).toEqual([settings]);
  await editor.untilQuiescent();
  expect(existsSync(join(editor.folder, 'target'))).toBe(false);
  expect(await editor.stop()).toBe(0);
});

test.each([
  ['utf-8', 63],
  ['utf-16', 60],
  ['utf-32', 59],
])(
  'a request that it has never heard of is mapped in %s, in a folder behind a link',
  async (encoding, character) => {
    const editor = editorOn({}, { throughLink: true });
    await editor.start({ general: { positionEncodings: [encoding] } }, NO_BUILDS);
    await editor.untilQuiescent();
    const uri = editor.uriOf('src/lib.rs');
    expect((await editor.ask('seen')).texts).toEqual({
      [uri]: SOURCE.replace('v.push', '|value| v.push(value)'),
    });
    const position = { line: 0, character };
    expect(await editor.ask('echo', { textDocument: { uri }, position })).toEqual({
      received: JSON.stringify({ line: 0, character: character + '|value| (value)'.length }),
      position,
    });
    editor.process.kill();
  },
);

test('a save is told again after a change, until its check has begun', async () => {
  const editor = editorOn();
  const saves = async () => (await editor.ask('seen')).saves;
  await editor.start({}, NO_BUILDS);
  editor.open('src/lib.rs', SOURCE);
  await editor.untilQuiescent();
  editor.notify('textDocument/didSave', { textDocument: { uri: editor.uriOf('src/lib.rs') } });
  editor.change('src/lib.rs', { text: `\n${SOURCE}` });
  while ((await saves()) < 2) await delay(50);

  await editor.ask('check');
  const before = await saves();
  editor.change('src/lib.rs', { text: SOURCE });
  await delay(600);
  expect(await saves()).toBe(before);
  editor.process.kill();
});

test('where a manifest is wrong, it says so and passes the text through', async () => {
  const editor = editorOn({
    'real/Cargo.toml': '[package]\nname = "app"\nmetadata.dotsugar.conflicts = "loose"\n',
  });
  await editor.start({}, NO_BUILDS);
  editor.open('src/lib.rs', 'fn f( {');
  await editor.until('window/showMessage', ({ message }) => message.includes('loose'));
  await editor.untilQuiescent();
  expect(Object.values((await editor.ask('seen')).texts)).toEqual(['fn f( {']);
  editor.process.kill();
});

test.each([
  ['the crate', 'src/lib.rs', 0],
  ['a build script', 'build.rs', 101],
])('an error in %s ends the command for build scripts with its own status', (_, path, status) => {
  const cwd = folderWith({
    'Cargo.toml': '[package]\nname = "app"\n',
    'src/lib.rs': '',
    [path]: 'fn main() { missing() }',
  });
  const [program, ...args] = withOurCommands({}, false).cargo.buildScripts.overrideCommand;
  expect(run(program, args, { cwd })).toMatchObject({ status, stdout: expect.stringContaining('E0425') });
});

test('a missing rust-analyzer is named, in the terminal and in the editor', async () => {
  const { status, stderr } = dotsugar(['lsp', '--server', 'no-such-analyzer']);
  expect(stderr).toMatch(
    /^error: cannot start `no-such-analyzer`: it was not found\n.*rustup component add rust-analyzer/s,
  );
  expect(status).toBe(2);

  // As rustup's proxy does, where the component is not installed.
  const editor = editorOn(
    {},
    { server: `#!/bin/sh\necho "error: Unknown binary 'rust-analyzer'.\n\nStack backtrace:" >&2\nexit 1\n` },
  );
  await expect(editor.start()).rejects.toThrow(/Unknown binary 'rust-analyzer'; install it with/);
  expect(await editor.ended).toBe(2);
  expect(editor.log).not.toContain('backtrace');
});

test('a link from rust-analyzer to dotsugar does not start it again and again', () => {
  const { status, stderr } = dotsugar(['lsp'], {
    env: { ...process.env, DOTSUGAR_RUST_ANALYZER: installedPath('dist/dotsugar-lsp.js') },
  });
  expect([status, stderr]).toEqual([2, expect.stringContaining('that is `dotsugar lsp` itself')]);
});

test('a crash of rust-analyzer fails the open request with its cause', async () => {
  const editor = editorOn();
  await editor.start({}, NO_BUILDS);
  await expect(editor.ask('crash')).rejects.toThrow('rust-analyzer has stopped: it was killed by SIGKILL');
  await editor.until('window/showMessage', ({ message }) => message.includes('SIGKILL'));
  expect(await editor.ended).toBe(2);
});

test.each(['the pipe closes', 'SIGTERM'])(
  'it is not quiescent during the first check, and no process outlives it when %s',
  async (end) => {
    const editor = editorOn({
      'real/build.rs':
        'fn main() { std::fs::write("pid", std::process::id().to_string()).unwrap(); loop { std::thread::park() } }',
    });
    await editor.start();
    const file = join(editor.folder, 'pid');
    while (!existsSync(file) || readFileSync(file, 'utf8') === '') await delay(50);
    const { pid } = await editor.ask('seen');
    expect(
      editor.heard
        .filter(({ method }) => method === 'experimental/serverStatus')
        .map(({ params }) => params.quiescent),
    ).toEqual([false]);

    const processes = [pid, Number(readFileSync(file, 'utf8'))];
    expect(processes.map(isRunning)).toEqual([true, true]);
    if (end === 'SIGTERM') editor.process.kill();
    else editor.process.stdin.end();
    await Promise.all([editor.ended, ...processes.map(untilEnded)]);
  },
);
