// What happens when the surroundings fail: pipes, disks, permissions and signals.
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CLI, dotsugar, folderWith, run } from './dotsugar';
import { manifest, PLAIN, snapshot, SUGARED } from './programs';

const STATIC = ['--resolver', 'static'];
const IN_PLACE = ['.', '--in-place', '--allow-dirty', ...STATIC];
const LONG = `${SUGARED}${'// Padding, to pass the size of a pipe.\n'.repeat(10_000)}`;
const CRATE = {
  'Cargo.toml': manifest('app'),
  'src/lib.rs': 'mod a; mod b;',
  'src/a.rs': SUGARED,
  'src/b.rs': SUGARED,
};

/** Runs the command as `"$@"` of a shell script. */
const inShell = (cwd, script, args) =>
  run('bash', ['-c', script, 'bash', process.execPath, CLI, ...args], { cwd });

/** Runs the command with code that runs before each call of a function of `fs`. */
function withFault(cwd, name, code, args) {
  const script = `const fs = require('node:fs'), real = fs.${name}; let count = 0;
    const fail = (code, reason) => { throw Object.assign(new Error(code + ': ' + reason + ', x'), { code, syscall: 'x' }); };
    fs.${name} = (...args) => { count++; ${code}; return real(...args); };`;
  return run(process.execPath, ['-r', join(folderWith({ 'fault.cjs': script }), 'fault.cjs'), CLI, ...args], {
    cwd,
  });
}

test('a closed pipe ends the output quietly', () => {
  const result = inShell(folderWith({ 'a.rs': LONG }), 'set -o pipefail; "$@" | head -c 10', [
    'a.rs',
    ...STATIC,
  ]);
  expect(result).toEqual({ status: 0, stdout: 'pub struct', stderr: '' });
});

test('a slow reader gets everything', () => {
  const { stdout } = inShell(folderWith({ 'a.rs': LONG }), '"$@" | (sleep 0.5; wc -c)', ['a.rs', ...STATIC]);
  expect(Number(stdout)).toBe(LONG.length + PLAIN.length - SUGARED.length);
});

(existsSync('/dev/full') ? test : test.skip)('a full standard output is an error', () => {
  expect(inShell(folderWith({ 'a.rs': SUGARED }), '"$@" >/dev/full', ['a.rs', ...STATIC])).toMatchObject({
    status: 2,
    stderr: 'error: cannot write to standard output: no space left on device\n',
  });
});

describe('when the disk takes no more', () => {
  const limited = (cwd, args) => inShell(cwd, 'ulimit -f 64; "$@"', args);
  const failure = {
    status: 2,
    stderr: expect.stringMatching(/^error: cannot write `.*b\.rs`: file too large\n$/),
  };

  test.each([[IN_PLACE], [['.', '--out-dir', 'new/out', ...STATIC]]])('%j leaves nothing behind', (args) => {
    const cwd = folderWith({ ...CRATE, 'src/b.rs': LONG });
    const before = snapshot(cwd);
    expect(limited(cwd, args)).toMatchObject(failure);
    expect(snapshot(cwd)).toEqual(before);
  });

  test('an earlier output stays whole', () => {
    const cwd = folderWith(CRATE);
    const args = ['.', '--out-dir', 'out', ...STATIC];
    dotsugar(args, { cwd });
    writeFileSync(join(cwd, 'src/a.rs'), '');
    writeFileSync(join(cwd, 'src/b.rs'), LONG);
    const before = snapshot(cwd);
    expect(limited(cwd, args)).toMatchObject(failure);
    expect(snapshot(cwd)).toEqual(before);
  });
});

test.each([
  ['mkdirSync', ['.', '--out-dir', 'out', ...STATIC]],
  ['fchmodSync', IN_PLACE],
])('a read-only folder that refuses %s is named, and nothing changes', (name, args) => {
  // Root may write anywhere, so the refusal is staged.
  const cwd = folderWith(CRATE);
  const before = snapshot(cwd);
  const { status, stderr } = withFault(cwd, name, `fail('EROFS', 'read-only file system')`, args);
  expect([status, stderr]).toEqual([
    2,
    expect.stringMatching(/^error: cannot write .*: read-only file system\n$/),
  ]);
  expect(snapshot(cwd)).toEqual(before);
});

describe('an interrupted --in-place', () => {
  const rewritten = { 'lib.rs': 'mod a; mod b;', 'a.rs': PLAIN, 'b.rs': PLAIN };

  test.each(['SIGINT', 'SIGTERM'])('finishes its writes, then obeys %s', (signal) => {
    const cwd = folderWith(CRATE);
    const result = withFault(
      cwd,
      'renameSync',
      `if (count === 2) process.kill(process.pid, '${signal}')`,
      IN_PLACE,
    );
    expect(result).toEqual({ status: null, stdout: '', stderr: '' });
    expect(snapshot(join(cwd, 'src'))).toEqual(rewritten);
  });

  test('leaves whole files when it is killed, and the next run tidies up', () => {
    const cwd = folderWith(CRATE);
    withFault(cwd, 'renameSync', `if (count === 2) process.kill(process.pid, 'SIGKILL')`, IN_PLACE);
    const left = snapshot(join(cwd, 'src'));
    expect([left['a.rs'], left['b.rs']].sort()).toEqual([PLAIN, SUGARED].sort());

    expect(dotsugar(IN_PLACE, { cwd }).status).toBe(0);
    expect(snapshot(join(cwd, 'src'))).toEqual(rewritten);
  });

  test('takes back what it replaced when a later file fails', () => {
    const cwd = folderWith(CRATE);
    const before = snapshot(cwd);
    expect(withFault(cwd, 'renameSync', `if (count === 2) fail('EIO', 'i/o error')`, IN_PLACE).status).toBe(
      2,
    );
    expect(snapshot(cwd)).toEqual(before);
  });

  test('keeps an edit that was saved meanwhile', () => {
    const cwd = folderWith(CRATE);
    const { stderr } = withFault(cwd, 'fsyncSync', `fs.writeFileSync('src/b.rs', '// New.')`, IN_PLACE);
    expect(stderr).toContain('`src/b.rs` was edited while dotsugar ran');
    expect(snapshot(join(cwd, 'src'))).toEqual({ ...rewritten, 'a.rs': SUGARED, 'b.rs': '// New.' });
  });
});
