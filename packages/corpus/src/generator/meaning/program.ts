// A program that tests what a method value means: one row from each table, written out with its twin and its log.
import type { Edition } from '@dotsugar/desugar';
import type { Dice } from '../dice';
import type { ExpectedRun, Module, GeneratedProgram } from '../program';
import { FATES } from './fates';
import { KINDS, parameterKind, resultKind, SIGNATURES } from './methods';
import { expectedLog, isPossible, modelOf, type Choice } from './model';
import { hasSibling, RECEIVERS, spell } from './receivers';
import { supportFor } from './support';
import { callableOf, methodText, programText } from './text';
import { holder, holderArguments } from './twin';

export type MeaningProgram = GeneratedProgram & ExpectedRun & { twin: Module };

type Rows = Record<'receiver' | 'kind' | 'signature' | 'fate', string>;

export function meaningProgram(dice: Dice, index: number, edition: Edition): MeaningProgram {
  const { names, choice } = choose(dice, edition);
  const { receiver, kind, signature, fate, isCopy } = choice;
  const meaning = modelOf(choice);
  const callable = callableOf(choice, meaning);
  const [type, name] = [isCopy ? 'Word' : 'Item', `${names.kind}_${names.signature}`];
  const method = name + (signature.turbofish ?? '');
  const moduleWith = (site: string, ...items: string[]): Module => {
    const text = programText(choice, meaning, callable, site).replaceAll('ITEM', type);
    const own = [`impl ${type} { ${methodText(choice, name)} }`, ...items];
    return { text, prelude: [...supportFor(text + own.join()), ...own] };
  };
  const hold = `hold_${name}_${meaning.trait}`;
  const features = {
    receiver: names.receiver,
    'receiver family': receiver.family,
    sibling: hasSibling(receiver),
    self: kind.self,
    async: kind.async ?? false,
    signature: names.signature,
    parameters: parameterKind(signature),
    'takes borrows': parameterKind(signature) !== 'values',
    result: resultKind(signature),
    fate: names.fate,
    blind: !!fate.isBlind,
    reach: fate.reach,
    holds: meaning.holds,
    trait: meaning.trait,
    copy: isCopy,
    calls: choice.calls,
    edition,
    'disjoint capture': edition >= '2021',
  };
  return {
    index,
    edition,
    features: Object.entries(features).map((feature) => feature.join(': ')),
    sugared: moduleWith(`${spell(receiver)}.${method}`),
    twin: moduleWith(
      `${hold}(${holderArguments(choice, meaning, callable, `${type}::${method}`)})`,
      holder(hold, choice, meaning, callable),
    ),
    log: expectedLog(choice, meaning).join('; ') + ';',
    warnings: receiver.family === 'guard' && fate.reach !== 'statement' ? ['held-guard'] : [],
    // In `let f = bar.zoo; f(&text())`, only rustc's complaint tells that `T` is a borrow.
    needsCompiler: names.signature === 'generic_borrow' && fate.isBlind,
  };
}

function choose(dice: Dice, edition: Edition): { names: Rows; choice: Choice } {
  const draw = (): Rows => ({
    receiver: dice.pick(Object.keys(RECEIVERS)),
    kind: dice.pick(Object.keys(KINDS)),
    signature: dice.pick(Object.keys(SIGNATURES)),
    fate: dice.pick(Object.keys(FATES)),
  });
  for (;;) {
    // One row is kept while the others are drawn again, or a row that fits few others would hardly ever appear.
    const [table, row] = dice.pick(Object.entries(draw()));
    for (let tries = 0; tries < 200; tries++) {
      const names = { ...draw(), [table]: row };
      const choice = {
        edition,
        receiver: RECEIVERS[names.receiver]!,
        kind: KINDS[names.kind]!,
        signature: SIGNATURES[names.signature]!,
        fate: FATES[names.fate]!,
        isCopy: dice.chance(20),
        calls: dice.pick([0, 1, 1, 2, 2, 2, 2]),
      };
      if (isPossible(choice)) return { names, choice };
    }
  }
}
