import { deflateSync } from 'node:zlib';
import { DEFAULT_OPTIONS } from '@dotsugar/desugar';
import fc from 'fast-check';
import { decodeLink, encodeLink } from '../site/link';

// Links like this one are out in the world. It must never be regenerated.
const VERSION_1 =
  '#v1.eJwVyM0JwjAYBuBVwntqIUTtSaI4hhftoaZfMBCTkJ_SUjqDBwfoMC7kCNLj88xIvkRFkNCOvbrvWg2SXUmdy_FSs5nlWEjkJ7lqEJZcJYSo6xNb2G7HfuvnfXfgoN5k4x0kmn1zAIcPmxPkDOWdtkblBIk8BerB0ZXsH36EhNcaHMEblykmyBu254gKLUeaXO7GbclaE5JJaJflD_ePO60';

const linkTo = (json) => `#v1.${deflateSync(json).toString('base64url')}`;

test.each([VERSION_1, `${VERSION_1}).`])('a version 1 link opens', async (link) => {
  expect(await decodeLink(link)).toEqual({
    source: 'fn maß(v: Vec<u8>) { true.then(v.len(...)); } // 📏\n',
    edition: '2021',
    options: {
      conflicts: 'typed',
      capture: 'inferred',
      autobox: 'off',
      pointers: ['box', 'rc'],
      syntax: ['ellipsis'],
    },
  });
});

test('any text survives a link', async () => {
  await fc.assert(
    fc.asyncProperty(fc.string({ unit: 'binary' }), async (source) => {
      const program = { source, edition: '2018', options: DEFAULT_OPTIONS };
      const link = await encodeLink(program);
      expect(link).toMatch(/^#v1\.[\w-]+$/);
      expect(await decodeLink(link)).toEqual(program);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('a comparison survives a link', async () => {
  const compared = { edition: '2015', options: { ...DEFAULT_OPTIONS, syntax: ['path'] } };
  const program = { source: 'a.b', edition: '2024', options: DEFAULT_OPTIONS, compared };
  expect(await decodeLink(await encodeLink(program))).toEqual(program);
});

test.each([
  ['cut short', VERSION_1.slice(0, -12), 'damaged'],
  ['altered', `${VERSION_1.slice(0, 40)}AA${VERSION_1.slice(42)}`, 'damaged'],
  ['not ours', '#section', 'damaged'],
  ['of a comparison with nothing', linkTo('{"source":"","edition":"2021","compared":null}'), 'damaged'],
  ['not a program', linkTo('[1]'), 'damaged'],
  ['far too large', linkTo(JSON.stringify({ source: ' '.repeat(41_000_000), edition: '2021' })), 'damaged'],
  ['from a later version', '#v2.AAAA', 'format 2'],
  [
    'of an unknown option',
    linkTo('{"source":"","edition":"2021","options":{"autobox":"some"}}'),
    'unknown value',
  ],
])('a link that is %s is refused', async (_, link, message) => {
  await expect(decodeLink(link)).rejects.toThrow(message);
});
