// An editor on one of the twins. It words an answer so that the two can be compared, without the server's own mapping.
import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Editor } from '@dotsugar/corpus/editor';
import { folderWith } from '../dotsugar';
import { textsOf, twin } from './twins';

const SUGARED = twin(true);

/** In UTF-8, unless `isUtf16`. */
export function positionIn(text, offset, isUtf16 = false) {
  const lines = text.slice(0, offset).split('\n');
  return {
    line: lines.length - 1,
    character: isUtf16 ? lines.at(-1).length : Buffer.byteLength(lines.at(-1)),
  };
}

export function offsetIn(text, { line, character }) {
  const lines = text.split('\n');
  const before = Buffer.from(lines[line] ?? '')
    .subarray(0, character)
    .toString();
  return lines.slice(0, line).reduce((sum, { length }) => sum + length + 1, before.length);
}

export function applyEdits(text, edits) {
  const placed = edits.map(({ range, newText, insertTextFormat }) => ({
    start: offsetIn(text, range.start),
    end: offsetIn(text, range.end),
    text: insertTextFormat === 2 ? newText.replace(/\\([$\\}])|\$\d|\$\{\d:?([^}]*)\}/g, '$1$2') : newText,
  }));
  return placed
    .sort((first, second) => first.start - second.start || first.end - second.end)
    .reduceRight((all, edit) => all.slice(0, edit.start) + edit.text + all.slice(edit.end), text);
}

export class Side extends Editor {
  constructor(command, env, isSugared) {
    const files = twin(isSugared);
    super(command, folderWith(textsOf(files)), env);
    this.files = files;
  }

  pathOf = (uri) => relative(this.folder, fileURLToPath(uri));

  document = (path) => ({ textDocument: { uri: this.uriOf(path) } });

  /** The text that rust-analyzer was given. */
  shown = (path) => this.ask('rust-analyzer/viewFileText', { uri: this.uriOf(path) });

  at(place) {
    const [path, { text, places }] = Object.entries(this.files).find(([, file]) => place in file.places);
    return { ...this.document(path), position: positionIn(text, places[place]) };
  }

  /** From the place to the next one, or just the cursor. */
  from(place, last = place) {
    const { textDocument, position: start } = this.at(place);
    return { textDocument, range: { start, end: this.at(last).position } };
  }

  whole(path) {
    const { text } = this.files[path];
    return {
      ...this.document(path),
      range: { start: positionIn(text, 0), end: positionIn(text, text.length) },
    };
  }

  /** The files that a workspace edit changes, with their new texts. */
  applied({ changes = {}, documentChanges = [] }, texts = textsOf(this.files)) {
    const listed = documentChanges.flatMap(({ textDocument, edits }) =>
      edits ? [[textDocument.uri, edits]] : [],
    );
    const all = [...Object.entries(changes), ...listed].map(([uri, edits]) => [this.pathOf(uri), edits]);
    return Object.fromEntries(all.map(([path, edits]) => [path, applyEdits(texts[path] ?? '', edits)]));
  }

  /** A range that is all in the text of one twin is nothing, unless the sugar has the same word on that line. */
  wordRange(path, range) {
    const file = this.files[path];
    if (!file) return JSON.stringify(range);
    const [start, end] = [offsetIn(file.text, range.start), offsetIn(file.text, range.end)];
    if (start === end || file.own.slice(start, end).includes(false))
      return `${file.shared[start]}-${file.shared[end]}`;
    const { text, own } = SUGARED[path];
    const sugar = text.replace(/[^\n]/g, (character, offset) => (own[offset] ? character : ' ')).split('\n');
    const word = file.text.slice(start, end);
    return /\w/.test(word) && sugar[range.start.line].split(/\W/).includes(word)
      ? `${range.start.line} ${word}`
      : undefined;
  }

  /** An item of a list is left out if it lies in generated text. */
  word(value, path, asked = path) {
    if (typeof value === 'string') return value.replaceAll(this.uriOf(''), '').replaceAll(this.folder, '');
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) {
      const items = value.map((item) => this.word(item, path, asked));
      return items.filter(
        (item) =>
          item !== undefined &&
          !(item?.range === undefined && 'range' in Object(item)) &&
          item?.fromRanges?.length !== 0,
      );
    }
    if ('character' in value) return this.wordRange(path, { start: value, end: value });
    if (value.start?.line !== undefined) return this.wordRange(path, value);
    const uri = value.uri ?? value.targetUri ?? value.textDocument?.uri;
    const inside = uri ? this.pathOf(uri) : path;
    const fileOf = (key) =>
      key === 'originSelectionRange'
        ? asked
        : key === 'fromRanges' && value.from
          ? this.pathOf(value.from.uri)
          : inside;
    const entries = Object.entries(value).filter(
      ([key]) => !['data', 'version', 'overrideCargo'].includes(key),
    );
    return Object.fromEntries(entries.map(([key, item]) => [key, this.word(item, fileOf(key), asked)]));
  }

  /** rust-analyzer drops a request when something else has changed meanwhile, and an editor then repeats it. */
  async ask(method, ...params) {
    for (;;) {
      try {
        return await super.ask(method, ...params);
      } catch (error) {
        if (error.code !== -32801 && error.code !== -32802) throw error;
      }
    }
  }
}
