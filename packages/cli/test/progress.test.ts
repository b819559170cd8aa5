import { isatty } from 'node:tty';
import { createProgress } from '../src/progress';
import { printError } from '../src/streams';

jest.mock('node:tty', () => ({ isatty: jest.fn() }));
jest.mock('../src/streams', () => ({ printError: jest.fn() }));

function linesShown(onTerminal) {
  jest.useFakeTimers();
  jest.replaceProperty(process, 'env', { TERM: 'xterm' });
  isatty.mockReturnValue(onTerminal);
  printError.mockClear();

  const progress = createProgress();
  progress.show('Reading', 'early.rs');
  jest.advanceTimersByTime(1000);
  progress.show('Reading', 'late\x1b.rs');
  progress.show('Reading', 'too-soon.rs');
  progress.clear();
  return printError.mock.calls.flat();
}

test('a terminal sees long work now and then, and the line is wiped at the end', () => {
  expect(linesShown(true)).toEqual(['\r\x1b[K     Reading late?.rs', '\r\x1b[K']);
});

test('a pipe sees nothing', () => {
  expect(linesShown(false)).toEqual([]);
});
