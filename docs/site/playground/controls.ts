// The option controls are generated from the options' one definition.
import {
  DEFAULT_OPTIONS,
  EDITIONS,
  LANGUAGE_OPTIONS,
  OPTION_NAMES,
  parseEdition,
  parseOptions,
  type OptionName,
} from '@dotsugar/desugar';
import { element } from '../dom';
import type { Settings } from '../link';
import type { Choice } from './advice';

export function buildControls(form: HTMLFormElement): void {
  const editions = EDITIONS.map((edition): [string, string] => [edition, `Rust ${edition}`]);
  form.append(choiceOfOne('edition', 'The Rust edition', editions), ...OPTION_NAMES.map(controlFor));
}

export function readSettings(form: HTMLFormElement): Settings {
  const data = new FormData(form);
  const valueOf = (name: OptionName): unknown =>
    LANGUAGE_OPTIONS[name].kind === 'many' ? data.getAll(name) : data.get(name);
  const options = parseOptions(Object.fromEntries(OPTION_NAMES.map((name) => [name, valueOf(name)])));
  return { edition: parseEdition(data.get('edition')), options: { ...DEFAULT_OPTIONS, ...options } };
}

export function writeSettings(form: HTMLFormElement, { edition, options }: Settings): void {
  const values: Record<string, string | readonly string[]> = { edition, ...options };
  for (const select of form.querySelectorAll('select')) select.value = String(values[select.name]);
  for (const box of form.querySelectorAll('input'))
    box.checked = values[box.name]?.includes(box.value) ?? false;
}

/** Where several values can be chosen, these are added. */
export function choose(form: HTMLFormElement, { name, values }: Choice): void {
  const settings = readSettings(form);
  const value = LANGUAGE_OPTIONS[name].kind === 'many' ? [...settings.options[name], ...values] : values[0];
  writeSettings(form, { ...settings, options: { ...settings.options, [name]: value } });
}

function controlFor(name: OptionName): HTMLElement {
  const { kind, summary, values } = LANGUAGE_OPTIONS[name];
  const choices = Object.entries(values).map(([value, meaning]): [string, string] => [
    value,
    meaning.replaceAll('`', ''),
  ]);
  return kind === 'one' ? choiceOfOne(name, summary, choices) : choiceOfMany(name, summary, choices);
}

function choiceOfOne(name: string, summary: string, choices: readonly [string, string][]): HTMLElement {
  const options = choices.map(([value, title]) => element('option', { value, title }, value));
  return element(
    'label',
    { className: 'control', title: summary },
    element('span', {}, name),
    element('select', { name, ariaLabel: name }, ...options),
  );
}

function choiceOfMany(name: string, summary: string, choices: readonly [string, string][]): HTMLElement {
  const chips = choices.map(([value, title]) =>
    element(
      'label',
      { className: 'chip', title },
      element('input', { type: 'checkbox', name, value }),
      value,
    ),
  );
  return element(
    'div',
    { className: 'control', role: 'group', ariaLabel: name },
    element('span', { title: summary }, name),
    element('div', { className: 'chips' }, ...chips),
  );
}
