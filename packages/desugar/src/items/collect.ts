// Walks a crate's module tree and records its items by name. Nothing is parsed here.
import { append } from '../memo';
import {
  attributesBefore,
  hasAttribute,
  innerAttributes,
  mayBeMacro,
  someAttributeBefore,
} from '../syntax/attributes';
import { selfParameter } from '../syntax/headers';
import { outlineBody, outlineItems, type Body, type Item } from '../syntax/outline';
import { isSnippet } from '../syntax/snippet';
import { readUseTree } from '../syntax/use-tree';
import { defineMacro, MacroQueue } from './collect-macros';
import type { BodySource, Crate } from './crate';
import { featuresOf } from './features';
import { directoriesBeside, inlineDirectories, moduleFiles, type Directories } from './module-files';
import { addMacroAttributes, addUnknownItem } from './opaque-macros';
import { define, isRemovable, type Place } from './place';
import { Scope } from './scope';
import { SourceAdt, SourceAlias } from './source-adt';
import type { SourceFile } from './source-file';
import { SourceConst, SourceFn } from './source-functions';
import { SourceImpl, SourceTrait } from './source-traits';

/** No real module tree is this deep in files, and a loop through symbolic links ends here. */
const MAX_TRAIL = 160;
const NO_BLOCKS = new Map<number, Scope>();

export function collectCrate(crate: Crate): void {
  const { root, edition } = crate.spec;
  const file = crate.program.file(root, edition);
  crate.hasUnseenCode = crate.root.isOpen = !file;
  if (!file) return;
  const noStd = innerAttributes(file.tokens, 0).find(({ path }) => path === 'no_std');
  if (noStd) crate.linksStd = noStd.conditional ? 'maybe' : 'no';
  crate.features = featuresOf(file.tokens);

  const collector = new Collector(crate);
  file.items ??= outlineItems(file.tokens, file.tokens.whole);
  crate.isSnippet = Boolean(crate.spec.mayBeSnippet) && !file.fault && isSnippet(file.tokens, file.items);
  collector.addFile(file, rootPlace(crate, file));
  collector.macros.expandAll();
}

/** Collects a doc test, whose items and statements stand side by side. */
export function collectDocTest(crate: Crate, file: SourceFile): void {
  const collector = new Collector(crate);
  const place = rootPlace(crate, file);
  const body = outlineBody(file.tokens, file.tokens.whole);
  if (body.blocks[0]?.open === -1) collector.addItems(body.blocks.shift()!.items, place);
  crate.features = featuresOf(file.tokens);
  crate.files.add(file);
  collector.addBody(body, place, undefined);
  collector.macros.expandAll();
}

function rootPlace(crate: Crate, file: SourceFile): Place {
  return {
    file,
    scope: crate.root,
    directories: directoriesBeside(crate.spec.root),
    trail: [],
    conditional: false,
  };
}

export class Collector {
  readonly macros = new MacroQueue(this);
  private readonly moduleFiles = new Map<Scope, SourceFile>();

  constructor(readonly crate: Crate) {}

  /** Adds the items of a file, or of an expansion, to the place's scope. */
  addFile(file: SourceFile | undefined, place: Place): void {
    const isReadable = file && !place.trail.includes(file) && place.trail.length < MAX_TRAIL;
    if (!isReadable || file.fault) this.crate.hasUnseenCode = place.scope.isOpen = true;
    if (!isReadable) return;
    this.crate.hasUnseenCode ||= file.tokens.emptied.some((open) => /\bimpl\b/.test(file.tokens.group(open)));
    if (file.origin) this.crate.files.add(file);
    applyInnerAttributes(place.scope, file, 0);
    const inside = { ...place, file, trail: [...place.trail, file] };
    if (this.crate.isSnippet && place.trail.length === 0)
      this.addBody(outlineBody(file.tokens, file.tokens.whole), inside, undefined);
    else this.addItems((file.items ??= outlineItems(file.tokens, file.tokens.whole)), inside);
  }

  addItems(items: readonly Item[], place: Place): void {
    for (const item of items) {
      addMacroAttributes(item, place);
      if (item.kind === 'macro-call') this.macros.add(item, place);
      else if (item.kind === 'unknown') addUnknownItem(item, place);
      else if (place.owner) this.addMember(item, place, place.owner);
      else this.addItem(item, place);
    }
  }

  addBody(body: Body | undefined, place: Place, owner: BodySource['owner']): void {
    if (!body) return;
    const { file, scope } = place;
    const blocks = body.blocks.length > 0 ? new Map<number, Scope>() : NO_BLOCKS;
    if (file.origin) this.crate.bodies.push({ file, body, scope, blocks, owner });
    const enclosing: { close: number; scope: Scope }[] = [];
    for (const { open, close, items } of body.blocks) {
      while (enclosing.length > 0 && enclosing.at(-1)!.close < open) enclosing.pop();
      const inner = new Scope(this.crate, '', enclosing.at(-1)?.scope ?? scope, true);
      inner.owner = owner?.owner;
      enclosing.push({ close, scope: inner });
      blocks.set(open, inner);
      this.addItems(items, { ...place, scope: inner, conditional: false, owner: undefined });
    }
  }

  addModule(item: Item, place: Place): void {
    const { tokens } = place.file;
    const name = tokens.name(item.nameAt);
    const attributes = attributesBefore(tokens, item.first);
    const open = (directories: Directories, conditional: boolean): Place => {
      const scope = new Scope(this.crate, name, place.scope);
      scope.conditional = conditional || isRemovable(item, place);
      scope.exportsMacros = hasAttribute(attributes, 'macro_use');
      scope.hasPrelude &&= !hasAttribute(attributes, 'no_implicit_prelude');
      define(item, { ...place, conditional: place.conditional || conditional }, 'type', scope);
      return { ...place, scope, directories, conditional: false };
    };
    if (item.members) {
      const inner = open(inlineDirectories(place.directories, name, tokens, attributes), false);
      applyInnerAttributes(inner.scope, place.file, item.header.end + 1);
      return this.addItems(item.members, inner);
    }

    const { program, spec } = this.crate;
    const found = moduleFiles(place.directories, name, tokens, attributes).flatMap((choices) => {
      for (const { path, directories } of choices) {
        const file = program.file(path, spec.edition);
        if (file) return [{ file, directories }];
      }
      return [];
    });
    for (const { file, directories } of found) {
      // Declarations that differ only in `cfg` and visibility are one module.
      const twins = place.scope.entries.type.get(name) ?? [];
      const same = twins.find(
        ({ resolution }) => resolution instanceof Scope && this.moduleFiles.get(resolution) === file,
      );
      if (same) {
        define(item, place, 'type', same.resolution);
        continue;
      }
      const inner = open(directories, found.length > 1);
      this.moduleFiles.set(inner.scope, file);
      this.addFile(file, inner);
    }
    if (found.length === 0) this.addFile(undefined, open(place.directories, false));
  }

  private addItem(item: Item, place: Place): void {
    const { crate } = this;
    const { file, scope } = place;
    switch (item.kind) {
      case 'mod':
        return this.addModule(item, place);
      case 'use':
        return addImports(item, place);
      case 'extern-crate':
        return this.addExternCrate(item, place);
      case 'extern-block':
        return this.addItems(item.members ?? [], { ...place, conditional: isRemovable(item, place) });
      case 'macro-rules':
        return defineMacro(item, place);
      case 'type':
        return define(item, place, 'type', new SourceAlias(file, item, scope));
      case 'struct':
      case 'enum':
      case 'union': {
        const adt = new SourceAdt(file, item, scope);
        crate.adts.push(adt);
        define(item, place, 'type', adt);
        if (file.tokens.at(item.end - 1) === ';') define(item, place, 'value', adt.variants[0]!);
        return;
      }
      case 'trait': {
        const owner = new SourceTrait(file, item, scope);
        // The grammar has no trait aliases, and an attribute may add methods.
        owner.isIncomplete = !item.members || someAttributeBefore(file.tokens, item.first, mayBeMacro);
        crate.traits.push(owner);
        define(item, place, 'type', owner);
        return this.addItems(item.members ?? [], { ...place, owner });
      }
      case 'impl': {
        const owner = new SourceImpl(file, item, scope);
        owner.conditional = isRemovable(item, place);
        crate.impls.push(owner);
        return this.addItems(item.members ?? [], { ...place, owner });
      }
      default: {
        const def = item.kind === 'fn' ? new SourceFn(file, item, scope) : new SourceConst(file, item, scope);
        define(item, place, 'value', def);
        this.addBody(item.body, place, def);
      }
    }
  }

  private addMember(item: Item, place: Place, owner: SourceImpl | SourceTrait): void {
    const { file, scope } = place;
    const { tokens } = file;
    const name = tokens.name(item.nameAt);
    if (item.kind === 'type') owner.types = [...owner.types, { file, item }];
    if (item.kind !== 'fn' && item.kind !== 'const') return;

    const def =
      item.kind === 'fn' ? new SourceFn(file, item, scope, owner) : new SourceConst(file, item, scope, owner);
    def.conditional = isRemovable(item, place);
    append(owner.values, name, def);
    this.addBody(item.body, place, def);

    const self = item.kind === 'fn' ? selfParameter(tokens, item) : undefined;
    if (!self) return;
    this.crate.methodNames.add(name);
    const type = self.end > self.first + 1 ? tokens.textOf({ ...self, first: self.first + 2 }) : 'Self';
    if (!/^(?:Self$|(?:(?:[\w:\s]*::\s*)?Pin\s*<\s*)?&)/.test(type)) this.crate.pointerMethodNames.add(name);
  }

  private addExternCrate(item: Item, place: Place): void {
    const { tokens } = place.file;
    const nameAt = item.header.end - 1;
    const resolution =
      this.crate.program.names.externCrate(this.crate, tokens.name(item.header.first + 2)) ?? 'unknown';
    define({ ...item, nameAt }, place, 'type', resolution);
    if (place.scope === this.crate.root) this.crate.externs.set(tokens.name(nameAt), resolution);
  }
}

function addImports(item: Item, place: Place): void {
  const { file, scope } = place;
  const visibleIn = scope.visibilityAt(file.tokens, item.first);
  const conditional = isRemovable(item, place);
  for (const { path, name, typesOnly } of readUseTree(file.tokens, {
    first: item.nameAt,
    end: item.header.end,
  })) {
    scope.addImport({ path, name, typesOnly, scope, file, at: item.first, visibleIn, conditional });
  }
}

function applyInnerAttributes(scope: Scope, file: SourceFile, first: number): void {
  const attributes = innerAttributes(file.tokens, first);
  scope.conditional ||= hasAttribute(attributes, 'cfg');
  scope.exportsMacros ||= hasAttribute(attributes, 'macro_use');
  scope.hasPrelude &&= !hasAttribute(attributes, 'no_implicit_prelude');
}
