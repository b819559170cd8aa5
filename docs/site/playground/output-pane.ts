import { changeBetween, type Edition, type Span } from '@dotsugar/desugar';
import { EditorState, type Extension, type Text } from '@codemirror/state';
import { Decoration, EditorView, type DecorationSet } from '@codemirror/view';
import { copyOnClick, element, prose } from '../dom';
import { diffDecorations } from './diff';
import { createEditor, toChange } from './editor';
import { createLayer, MARKS_SHOWN, marksAt, siteLayer, siteMarks } from './marks';
import type { Output, Problem, Result } from './protocol';

/**
 * `working` turns `slow` once the wait is long enough to show. `stale` is the last good output of code that now has
 * none, and `none` is an error with no such output.
 */
type OutputState = 'loading' | 'working' | 'slow' | 'current' | 'stale' | 'none';

const generated = createLayer('inner');
const hints = createLayer('inner');
const diff = createLayer('inner');
const differences = createLayer('inner');

const DIFFERING_LINE = Decoration.line({ class: 'differing-line' });
const DIFFERING = Decoration.mark({ class: 'differing' });

/** The code travels in the address, and servers refuse very long ones. */
const LONGEST_CODE = 30_000;
const ERRORS_LISTED = 20;
const SLOW_MS = 300;

/** The output under one set of options, with its buttons. */
export class OutputPane {
  readonly view: EditorView;
  private state: OutputState = 'loading';
  private slowTimer: number | undefined;
  /** The output on show, with the input that it came from. */
  private shown: (Output & { source: Text }) | undefined;

  constructor(
    private readonly section: HTMLElement,
    label: string,
    extensions: Extension,
  ) {
    const refuseStale = (event: Event): boolean => {
      if (this.state !== 'current') event.preventDefault();
      return event.defaultPrevented;
    };
    this.view = createEditor(this.part('.editor'), label, [
      extensions,
      [generated, hints, diff, differences].map(({ extension }) => extension),
      EditorState.readOnly.of(true),
      EditorView.contentAttributes.of({ inputmode: 'none' }),
      EditorView.domEventHandlers({ copy: refuseStale, cut: refuseStale, dragstart: refuseStale }),
    ]);
    copyOnClick(this.part('.copy'), () => this.shown?.code ?? '');
    const toggle = this.part('.show-diff');
    toggle.addEventListener('click', () => {
      toggle.ariaPressed = String(toggle.ariaPressed !== 'true');
      this.view.dispatch({ effects: diff.set(this.diffMarks(this.view.state.doc)) });
    });
  }

  /** The input has changed, and its result is on its way. */
  wait(): void {
    if (this.state !== 'current') return;
    this.setState('working');
    this.slowTimer = window.setTimeout(() => this.setState('slow'), SLOW_MS);
  }

  /** Drops the output, which belongs to another program. */
  clear(): void {
    this.replace(undefined);
    this.setState('loading');
  }

  show(result: Result, source: Text, edition: Edition): void {
    const { output, problems } = result;
    if (!output) return this.showOutdated(problems);
    this.replace({ ...output, source }, result);
    this.setState('current');
    this.linkTo(output.runnable ?? output.code, edition);
  }

  showOutdated(problems: readonly Problem[] = []): void {
    const errors = problems.filter(({ level }) => level === 'error').slice(0, ERRORS_LISTED);
    const rows = errors.map(({ message, labels }) =>
      element('li', {}, element('b', {}, `Line ${labels[0].line}: `), ...prose(message)),
    );
    this.part('.no-output ul').replaceChildren(...rows);
    this.setState(this.shown ? 'stale' : 'none');
  }

  showOptions(text: string): void {
    Object.assign(this.part('.own-options'), { textContent: text, title: text });
  }

  markDifferences(lines: readonly number[], spans: readonly Span[]): void {
    const { doc } = this.view.state;
    const ranges =
      this.state === 'current'
        ? [
            ...lines.slice(0, MARKS_SHOWN).map((line) => DIFFERING_LINE.range(doc.line(line).from)),
            ...spans.slice(0, MARKS_SHOWN).map(({ start, end }) => DIFFERING.range(start, end)),
          ]
        : [];
    this.view.dispatch({ effects: differences.set(Decoration.set(ranges, true)) });
  }

  private replace(shown: typeof this.shown, result?: Result): void {
    // The rest of the text keeps its colours and its place.
    const changes = this.view.state.changes(
      toChange(changeBetween(this.shown?.code ?? '', shown?.code ?? '')),
    );
    const doc = changes.apply(this.view.state.doc);
    this.shown = shown;
    const inserted = (shown?.edits ?? []).map((edit) => edit.generated);
    this.view.dispatch({
      changes,
      effects: [
        siteLayer.set(siteMarks(shown?.siteSpans ?? [], result?.sites ?? [])),
        generated.set(marksAt(inserted, () => 'generated')),
        hints.set(hintMarks(doc, result?.problems ?? [])),
        diff.set(this.diffMarks(doc)),
        differences.set(Decoration.none),
      ],
    });
  }

  private diffMarks(doc: Text): DecorationSet {
    const { shown } = this;
    const isOn = this.part('.show-diff').ariaPressed === 'true';
    return isOn && shown ? diffDecorations(shown.source, doc, shown.edits) : Decoration.none;
  }

  /** Only the output of the input as it is now can be copied or run. */
  private setState(state: OutputState): void {
    clearTimeout(this.slowTimer);
    this.section.dataset.state = this.state = state;
    this.part<HTMLButtonElement>('.copy').disabled = state !== 'current';
    if (state !== 'current') this.disableRun('There is no output for the code as it is now');
    this.part('.stale').hidden = state !== 'stale';
    this.part('.no-output').hidden = state !== 'none';
  }

  private linkTo(code: string, edition: Edition): void {
    if (code.length > LONGEST_CODE)
      return this.disableRun('The output is too long for a link; copy it instead');
    const query = new URLSearchParams({ version: 'stable', mode: 'debug', edition, code });
    Object.assign(this.part('.run'), {
      href: `https://play.rust-lang.org/?${query.toString().replaceAll('+', '%20')}`,
      ariaDisabled: 'false',
      title: 'Open the output at play.rust-lang.org',
    });
  }

  private disableRun(title: string): void {
    Object.assign(this.part('.run'), { ariaDisabled: 'true', title }).removeAttribute('href');
  }

  private part<Found extends HTMLElement = HTMLElement>(selector: string): Found {
    return this.section.querySelector<Found>(selector)!;
  }
}

/** The style sheet draws each hint after its line, so that it is no part of the code. */
function hintMarks(doc: Text, problems: readonly Problem[]): DecorationSet {
  const byLine = new Map<number, string>();
  for (const { hint, labels } of problems.toReversed()) if (hint) byLine.set(labels[0].line, hint);
  const ranges = [...byLine].map(([line, hint]) =>
    Decoration.line({ attributes: { 'data-hint': hint } }).range(doc.line(line).from),
  );
  return Decoration.set(ranges, true);
}
