import { element } from '../dom';

/** A heading of the manual, with the text under it. */
export interface ManualSection {
  page: string;
  heading: string;
  href: string;
  text: string;
}

const RESULTS_SHOWN = 8;

export function startSearch(input: HTMLInputElement, results: HTMLElement): void {
  let sections: Promise<ManualSection[]> | undefined;
  input.addEventListener('input', async () => {
    sections ??= fetch(new URL('sections.json', import.meta.url)).then((response) => response.json());
    const all = await sections;
    const words = input.value.toLowerCase().split(/\s+/).filter(Boolean);
    const rows = search(all, words).map(({ page, heading, href }) =>
      element('a', { href }, heading, heading !== page && element('small', {}, page)),
    );
    results.replaceChildren(
      ...(rows.length > 0 || words.length === 0 ? rows : [element('p', {}, 'Nothing found')]),
    );
  });
  input.addEventListener('keydown', ({ key }) => {
    if (key === 'Enter') results.querySelector('a')?.click();
  });
  document.addEventListener('keydown', (event) => {
    if (event.key !== '/' || event.target === input) return;
    event.preventDefault();
    input.focus();
  });
}

function search(sections: readonly ManualSection[], words: readonly string[]): ManualSection[] {
  if (words.length === 0) return [];
  const inHeading = ({ heading }: ManualSection): number =>
    words.filter((word) => heading.toLowerCase().includes(word)).length;
  return sections
    .filter(({ heading, text }) => words.every((word) => `${heading} ${text}`.toLowerCase().includes(word)))
    .sort((a, b) => inHeading(b) - inHeading(a))
    .slice(0, RESULTS_SHOWN);
}
