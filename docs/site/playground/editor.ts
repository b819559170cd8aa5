import { defaultKeymap } from '@codemirror/commands';
import { rust } from '@codemirror/lang-rust';
import { bracketMatching, indentUnit, syntaxHighlighting } from '@codemirror/language';
import { searchKeymap } from '@codemirror/search';
import { Compartment, EditorState, type ChangeSpec, type Extension } from '@codemirror/state';
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from '@codemirror/view';
import type { Replacement } from '@dotsugar/desugar';
import { highlighter } from '../highlighter';

const NARROW = matchMedia('(max-width: 760px)');

const wrapping = new Compartment();

/** Long lines wrap only where panes are narrow, so that elsewhere they stay level. */
export function wrapIfNarrow(views: readonly EditorView[], hasThreeColumns: () => boolean): () => void {
  const update = (): void => {
    const effects = wrapping.reconfigure(NARROW.matches || hasThreeColumns() ? EditorView.lineWrapping : []);
    for (const view of views) view.dispatch({ effects });
  };
  NARROW.addEventListener('change', update);
  return update;
}

/** What all panes share. */
export function createEditor(parent: HTMLElement, label: string, extensions: Extension): EditorView {
  return new EditorView({
    parent,
    extensions: [
      extensions,
      lineNumbers(),
      highlightSpecialChars(),
      rustWhileShort(),
      indentUnit.of('    '),
      syntaxHighlighting(highlighter),
      bracketMatching(),
      // Tab is left to move the focus.
      keymap.of([...defaultKeymap, ...searchKeymap]),
      wrapping.of([]),
      EditorView.contentAttributes.of({ 'aria-label': label }),
    ],
  });
}

/** Colouring a longer text would keep the page busy for many seconds. */
const LONGEST_COLOURED = 500_000;

function rustWhileShort(): Extension {
  const [slot, language] = [new Compartment(), rust()];
  return [
    slot.of(language),
    EditorState.transactionExtender.of(({ startState, newDoc }) => {
      const isShort = newDoc.length <= LONGEST_COLOURED;
      const wasShort = startState.doc.length <= LONGEST_COLOURED;
      return isShort === wasShort ? null : { effects: slot.reconfigure(isShort ? language : []) };
    }),
  ];
}

/** Keeps the same line at the top of all panes. */
export function scrollTogether(views: readonly EditorView[]): (leader: EditorView) => void {
  // Where each pane was last put. The scroll event which that causes is not passed back.
  const placed = new Map<EditorView, string>();
  const placeOf = ({ scrollDOM }: EditorView): string => `${scrollDOM.scrollTop} ${scrollDOM.scrollLeft}`;
  const follow = (leader: EditorView): void => {
    const { scrollTop, scrollLeft } = leader.scrollDOM;
    const block = leader.lineBlockAtHeight(scrollTop);
    const line = leader.state.doc.lineAt(block.from).number;
    for (const follower of views.filter((view) => view !== leader)) {
      const { doc } = follower.state;
      const twin = follower.lineBlockAt(doc.line(Math.min(line, doc.lines)).from);
      follower.scrollDOM.scrollTo(
        scrollLeft,
        twin.top + ((scrollTop - block.top) / block.height) * twin.height,
      );
      placed.set(follower, placeOf(follower));
    }
    placed.delete(leader);
  };
  for (const view of views) {
    view.scrollDOM.addEventListener('scroll', () => placed.get(view) !== placeOf(view) && follow(view), {
      passive: true,
    });
  }
  return follow;
}

export function toChange({ start, end, text }: Replacement): ChangeSpec {
  return { from: start, to: end, insert: text };
}
