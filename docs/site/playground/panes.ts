import {
  changeBetween,
  generatedSpan,
  originalOffset,
  type Fix,
  type Replacement,
  type Span,
} from '@dotsugar/desugar';
import { history, historyKeymap, isolateHistory } from '@codemirror/commands';
import { indentOnInput } from '@codemirror/language';
import { lintGutter, lintKeymap, setDiagnostics } from '@codemirror/lint';
import type { Extension, Text } from '@codemirror/state';
import { EditorView, highlightActiveLineGutter, keymap, placeholder } from '@codemirror/view';
import { byId } from '../dom';
import type { Settings } from '../link';
import { mergeProblems, type SidedProblem } from './compare';
import { createEditor, scrollTogether, toChange, wrapIfNarrow } from './editor';
import { unwrapMarkdown } from './markdown';
import { createLayer, innermostAt, marksAt, siteLayer, siteMarks, type Layer } from './marks';
import { OutputPane } from './output-pane';
import type { Problem, Result } from './protocol';
import { resetSizes } from './splitters';

export interface PaneEvents {
  onEdit(): void;
  /** The user points at this offset of the input, from any pane. */
  onSelect(side: number, offset: number): void;
  tooltipOf(problem: SidedProblem): HTMLElement;
}

const hovered = createLayer('outer');
const explained = createLayer('outer');

/** The editor, the outputs, and all that ties one to another. A side is one set of options, with its output. */
export class Panes {
  readonly outputs: OutputPane[];
  private readonly input: EditorView;
  private readonly follow: (leader: EditorView) => void;
  private readonly wrap: () => void;
  private comparing = false;
  /** For the input as it is now, by side. */
  private results: readonly Result[] = [];
  private readonly marked = new Map<Layer, string>();

  constructor(
    private readonly events: PaneEvents,
    sections: readonly HTMLElement[],
  ) {
    const shared = (side: number): Extension => [
      [hovered, explained, siteLayer].map(({ extension }) => extension),
      keymap.of([
        { key: 'Mod-.', run: () => this.stepToSite(1), preventDefault: true },
        { key: 'Mod-,', run: () => this.stepToSite(-1), preventDefault: true },
      ]),
      EditorView.domEventHandlers({
        mousemove: (event, view) => this.mark(hovered, 'lit', this.siteUnder(event, view, side)),
        mouseleave: () => this.mark(hovered, 'lit', undefined),
      }),
    ];
    this.input = createEditor(byId('input'), 'Rust with the sugar', [
      shared(0),
      history(),
      unwrapMarkdown,
      indentOnInput(),
      lintGutter(),
      highlightActiveLineGutter(),
      placeholder('Paste or type Rust here: a program, a few statements, or one expression'),
      keymap.of([...historyKeymap, ...lintKeymap]),
      EditorView.updateListener.of(({ docChanged, selectionSet }) => {
        if (docChanged) {
          this.results = [];
          events.onEdit();
        } else if (selectionSet) events.onSelect(0, this.cursor);
      }),
    ]);
    this.outputs = sections.map(
      (section, side) =>
        new OutputPane(section, `Plain Rust${side > 0 ? ' under options B' : ''}, read-only`, [
          shared(side),
          EditorView.updateListener.of(
            ({ selectionSet, state }) => selectionSet && this.selectInOutput(side, state.selection.main.head),
          ),
        ]),
    );
    const views = [this.input, ...this.outputs.map(({ view }) => view)];
    this.follow = scrollTogether(views);
    this.wrap = wrapIfNarrow(views, () => this.comparing);
  }

  get text(): Text {
    return this.input.state.doc;
  }

  get source(): string {
    return this.input.state.doc.toString();
  }

  /** A selection stands for its last character, which in `bar.zoo` is the name. */
  get cursor(): number {
    const { empty, to } = this.input.state.selection.main;
    return empty ? to : to - 1;
  }

  get isComparing(): boolean {
    return this.comparing;
  }

  /** Shows or hides the second output. */
  setComparing(isOn: boolean): void {
    if (isOn !== this.comparing) resetSizes(byId('panes'));
    this.comparing = isOn;
    document.body.classList.toggle('comparing', isOn);
    byId('compare').ariaPressed = String(isOn);
    this.outputs[1]!.clear();
    this.wrap();
  }

  /** Replaces the program. The last output belongs to another, so it goes too. */
  load(source: string): void {
    for (const output of this.outputs) output.clear();
    this.input.dispatch({
      changes: { from: 0, to: this.input.state.doc.length, insert: source },
      selection: { anchor: 0 },
      annotations: isolateHistory.of('full'),
    });
    this.input.scrollDOM.scrollTo(0, 0);
  }

  show(results: readonly Result[], sides: readonly Settings[]): void {
    this.results = results;
    this.mark(hovered, 'lit', undefined);
    const lints = mergeProblems(results.map(({ problems }) => problems)).map((sided) => {
      const { level: severity, message, labels } = sided.problem;
      const { start: from, end: to } = labels[0];
      return { from, to, severity, message, renderMessage: () => this.events.tooltipOf(sided) };
    });
    const { sites } = results[0]!;
    this.input.dispatch(setDiagnostics(this.input.state, lints), {
      effects: siteLayer.set(siteMarks(sites, sites)),
    });
    results.forEach((result, side) =>
      this.outputs[side]!.show(result, this.input.state.doc, sides[side]!.edition),
    );
    requestAnimationFrame(() => this.follow(this.input));
  }

  /** Outlines what the Why panel is about. */
  markExplained(side: number, span: Span | undefined): void {
    const site = this.results[side]?.sites.find(({ anchor }) => anchor + 1 === span?.end);
    this.marked.delete(explained);
    this.mark(explained, 'explained', site ?? span);
  }

  /** Puts the cursor in the input, without taking the focus. */
  placeCursor(offset: number): void {
    this.input.dispatch({ selection: { anchor: offset } });
    // Only the pane scrolls, and not the page around it.
    const { scrollDOM } = this.input;
    const { top, bottom } = this.input.lineBlockAt(offset);
    const { scrollTop, clientHeight } = scrollDOM;
    if (top < scrollTop || bottom > scrollTop + clientHeight - 40)
      scrollDOM.scrollTop = top - clientHeight / 3;
  }

  reveal({ start, end }: Span): void {
    if (this.results.length === 0) return;
    this.input.dispatch({ selection: { anchor: start, head: end }, scrollIntoView: true });
    this.input.focus();
  }

  /** A fix holds only for the text that it was made for. */
  applyFix(problem: Problem, { edits }: Fix): void {
    if (!this.results.some(({ problems, doubts }) => [...problems, ...doubts].includes(problem))) return;
    this.edit(edits, edits[0]?.start ?? 0);
  }

  /** Changes the text as the user could have, so that it can be undone. */
  replaceSource(source: string): void {
    const change = changeBetween(this.source, source);
    this.edit([change], change.start + change.text.length);
  }

  stepToSite(direction: 1 | -1): boolean {
    this.stepTo(
      this.results.flatMap(({ sites }) => sites.map(({ anchor }) => anchor)),
      direction,
    );
    return true;
  }

  /** Moves the cursor to the next of the offsets, and from the last to the first. */
  stepTo(places: readonly number[], direction: 1 | -1): void {
    if (this.results.length === 0) return;
    const offsets = places.toSorted((a, b) => (a - b) * direction);
    const anchor = offsets.find((each) => (each - this.cursor) * direction > 0) ?? offsets[0];
    if (anchor !== undefined) this.input.dispatch({ selection: { anchor }, scrollIntoView: true });
  }

  private edit(replacements: readonly Replacement[], anchor: number): void {
    this.input.dispatch({
      changes: replacements.map(toChange),
      selection: { anchor },
      scrollIntoView: true,
      annotations: isolateHistory.of('full'),
    });
    this.input.focus();
  }

  private selectInOutput(side: number, offset: number): void {
    const { output, sites = [] } = this.results[side] ?? {};
    if (!output) return;
    const edit = output.edits.find(({ generated }) => generated.start <= offset && offset < generated.end);
    const site = edit && sites.find(({ start, end }) => start === edit.site.start && end === edit.site.end);
    this.events.onSelect(side, site?.anchor ?? originalOffset(output.edits, offset));
  }

  private siteUnder(event: MouseEvent, view: EditorView, side: number): Span | undefined {
    const { sites, output } = this.results[side] ?? {};
    const spans = view === this.input ? sites : output?.siteSpans;
    if (!spans || !(event.target instanceof Element) || !event.target.closest('.site')) return undefined;
    const offset = view.posAtCoords(event, false);
    return sites?.[innermostAt(spans, offset)] ?? sites?.[innermostAt(spans, offset - 1)];
  }

  /** Marks a span of the input there, and what it has become in each output. */
  private mark(layer: Layer, className: string, span: Span | undefined): void {
    const key = span ? `${span.start} ${span.end}` : '';
    if (this.marked.get(layer) === key) return;
    this.marked.set(layer, key);
    const put = (view: EditorView, at: Span | undefined): void =>
      view.dispatch({ effects: layer.set(marksAt(at ? [at] : [], () => className)) });
    put(this.input, span);
    this.outputs.forEach(({ view }, side) => {
      const { output, sites = [] } = this.results[side] ?? {};
      const site = sites.findIndex(({ start, end }) => start === span?.start && end === span.end);
      put(view, span && output && (output.siteSpans[site] ?? generatedSpan(output.edits, span)));
    });
  }
}
