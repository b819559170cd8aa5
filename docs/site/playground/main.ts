import { byId, copyOnClick, element, prose } from '../dom';
import { sidesOf, type Program, type Settings } from '../link';
import { inPageWords } from './advice';
import { differencesOf, distinctOptions } from './compare';
import { buildControls, choose, readSettings, writeSettings } from './controls';
import { Expander } from './expander';
import { HalfTyped } from './half-typed';
import { Keeper, openLink, restore } from './keeper';
import { Panes } from './panes';
import { problemCard, showProblems, type ProblemActions } from './problems';
import type { Result } from './protocol';
import { makeSplitter } from './splitters';
import { showDifferenceCount, showNotice, showSummary } from './status';
import { WELCOME } from './welcome';
import { showWhy } from './why';

/** A program of the corpus, as the build hands it over. */
export interface MenuEntry extends Program {
  name: string;
  title: string;
  description: string;
}

declare const EXAMPLES: readonly MenuEntry[];

const forms = [byId<HTMLFormElement>('options'), byId<HTMLFormElement>('options-b')] as const;
const menu = byId<HTMLSelectElement>('examples');
const halfTyped = [new HalfTyped(), new HalfTyped()];
const keeper = new Keeper(showNotice);
const panes = new Panes(
  {
    onEdit: () => isLoading || onChange(),
    onSelect: (side, offset) => expander.ask({ kind: 'explain', side: (explainedSide = side), offset }),
    tooltipOf: (problem) => problemCard(problem, actions),
  },
  [byId('output-pane'), addSecondOutput()],
);
const actions: ProblemActions = {
  reveal: (span) => panes.reveal(span),
  applyFix: (problem, fix) => panes.applyFix(problem, fix),
  define: () => expander.ask({ kind: 'define' }),
  choose(choice, side) {
    for (const form of side === undefined ? forms : [forms[side]!]) choose(form, choice);
    onChange();
  },
};
const expander = new Expander({
  onResults,
  onExplained(explained) {
    showWhy(explained, panes.isComparing ? explainedSide : undefined, actions);
    panes.markExplained(explainedSide, explained?.span);
  },
  onDefined(source) {
    if (source === undefined) return showNotice('No definitions were found that fit this code.');
    panes.replaceSource(source);
    freshCursor = panes.cursor;
  },
  onFailure(message) {
    showNotice(message);
    for (const output of panes.outputs) output.showOutdated();
  },
});

/** A program is being put in, and not typed. */
let isLoading = false;
/** Where the cursor was left in a program that was just put in, and has no result yet. */
let freshCursor: number | undefined;
let explainedSide = 0;
/** An offset in each line that differs, at a site if it has one. */
let differences: readonly number[] = [];

/** It is a copy of the first, with `-b` after each id. */
function addSecondOutput(): HTMLElement {
  const section = byId('output-pane').cloneNode(true) as HTMLElement;
  for (const part of [section, ...section.querySelectorAll('[id]')]) part.id += '-b';
  section.querySelector('.side')!.textContent = 'B';
  section.setAttribute('aria-labelledby', 'output-title-b');
  section.classList.add('when-comparing');
  return byId('panes').appendChild(section);
}

function currentProgram(): Program {
  const compared = panes.isComparing && { compared: readSettings(forms[1]) };
  return { source: panes.source, ...readSettings(forms[0]), ...compared };
}

function onChange(): void {
  const program = currentProgram();
  freshCursor = undefined;
  expander.expand(program);
  for (const output of panes.outputs) output.wait();
  showNotice(undefined);
  showExample(program);
  keeper.keep(program);
}

function onResults(received: Result[], program: Program, milliseconds: number): void {
  const sides = sidesOf(program);
  const results = received.map((result, side) => halfTyped[side]!.screen(result, program.source));
  // Where only one side has an error, that is the difference, and an older output would hide it.
  if (results.length > 1 && results.some(({ output }) => output))
    for (const [side, { output }] of results.entries()) if (!output) panes.outputs[side]!.clear();
  panes.show(results, sides);
  showProblems(results, actions);
  const [first] = results as [Result];
  showSummary(first, milliseconds);
  showDifferences(results, sides);

  // A new program opens on its first point of interest, so that the Why panel has something to say.
  const interest =
    differences[0] ??
    first.problems[0]?.labels[0].start ??
    first.sites.find(({ kind }) => kind !== 'attribute')?.anchor;
  if (freshCursor === panes.cursor && interest !== undefined) panes.placeCursor(interest);
  else expander.ask({ kind: 'explain', side: (explainedSide = 0), offset: panes.cursor });
  freshCursor = undefined;
}

function showDifferences([first, second]: readonly Result[], sides: readonly Settings[]): void {
  const { lines = [], spans = [] } = second ? differencesOf(first!, second) : {};
  if (second) panes.outputs.forEach((output, side) => output.markDifferences(lines, spans[side]!));
  sides.forEach((own, side) =>
    panes.outputs[side]!.showOptions(distinctOptions(own, sides[1 - side] ?? own)),
  );
  showDifferenceCount(lines.length);
  const anchors = [...first!.sites, ...(second?.sites ?? [])].map(({ anchor }) => anchor);
  const siteByLine = new Map(
    lines.length > 0 ? anchors.reverse().map((at) => [panes.text.lineAt(at).number, at]) : [],
  );
  differences = lines.map((line) => siteByLine.get(line) ?? panes.text.line(line).from);
}

function showExample({ source }: Program): void {
  const example =
    EXAMPLES.find((each) => each.source === source && each.name === menu.value) ??
    EXAMPLES.find((each) => each.source === source);
  menu.value = example?.name ?? '';
  byId('description').replaceChildren(
    ...(example?.description ? prose(inPageWords(example.description)) : []),
  );
}

/** A complaint about a link leaves that link in the address bar, where it can be mended. */
function load(program: Program, complaint?: string): void {
  for (const each of halfTyped) each.forget();
  isLoading = true;
  writeSettings(forms[0], program);
  writeSettings(forms[1], program.compared ?? program);
  panes.setComparing(program.compared !== undefined);
  panes.load(program.source);
  isLoading = false;
  freshCursor = 0;
  showNotice(complaint);
  showExample(program);
  expander.expand(currentProgram());
  if (complaint === undefined) keeper.keep(currentProgram());
}

for (const form of forms) {
  buildControls(form);
  form.addEventListener('change', () => {
    onChange();
    if (panes.isComparing) freshCursor = panes.cursor;
  });
}
document.querySelectorAll<HTMLElement>('.splitter').forEach(makeSplitter);

menu.append(
  ...EXAMPLES.map(({ name, title }) =>
    element('option', { value: name }, inPageWords(title).replaceAll('`', '')),
  ),
);
menu.addEventListener('change', async () => {
  const example = EXAMPLES.find(({ name }) => name === menu.value);
  if (!example) return;
  // The work so far keeps its own entry in the history, so Back returns to it.
  await keeper.flush();
  history.pushState(null, '');
  load({ ...example, compared: currentProgram().compared });
});

addEventListener('hashchange', async () => {
  const { hash } = location;
  const opened = hash === '' ? undefined : await openLink(hash);
  if (location.hash !== hash) return;
  if (!opened) keeper.keep(currentProgram());
  else if ('program' in opened) load(opened.program);
  else showNotice(opened.complaint);
});

copyOnClick(byId('share'), async () => {
  keeper.keep(currentProgram());
  await keeper.flush();
  return location.href;
});
byId('compare').addEventListener('click', () => {
  writeSettings(forms[1], readSettings(forms[0]));
  panes.setComparing(!panes.isComparing);
  if (panes.isComparing) showOptions(true);
  onChange();
});
byId('differences').addEventListener('click', () => panes.stepTo(differences, 1));
byId('show-options').addEventListener('click', () =>
  showOptions(byId('show-options').ariaExpanded !== 'true'),
);
byId('previous-site').addEventListener('click', () => panes.stepToSite(-1));
byId('next-site').addEventListener('click', () => panes.stepToSite(1));
byId('dismiss').addEventListener('click', () => showNotice(undefined));

/** Only a phone hides them. */
function showOptions(isOpen: boolean): void {
  byId('show-options').ariaExpanded = String(byId('option-sets').classList.toggle('open', isOpen));
}

const { program = WELCOME, complaint } = await restore();
load(program, complaint);
