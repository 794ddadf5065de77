// Each reader gives sound numbers or an InputError, whatever is done to a sample.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readCatalogue } from '../../src/input/readers/catalogue.js';
import { readGravityField } from '../../src/input/readers/gravity-file.js';
import { readProperties } from '../../src/input/readers/properties.js';
import { readSpk } from '../../src/input/readers/spk.js';
import { decodeText } from '../../src/input/readers/text.js';
import { InputError } from '../../src/index.js';
import { NO_FILES } from '../../src/input/scenario/inputs.js';
import { planRun } from '../../src/input/scenario/plan.js';
import { parseScenarioText } from '../../src/input/scenario/source.js';
import { publicFile, ROOT, testWith } from '../support/machine.js';
import { SAMPLES } from './samples.js';

const quiet = () => undefined;
const PIECES = [
  '',
  '0',
  '9',
  '-',
  '.',
  ',',
  ';',
  '"',
  '\n',
  ' ',
  'e999',
  'NaN',
  '<',
  '>',
  '{',
  ']',
  '=',
  '\0',
  '\xff',
  '9'.repeat(30),
];

function fuzz(sample, numbersIn, reach = sample.length) {
  const edit = fc.tuple(fc.noBias(fc.nat(reach)), fc.oneof(fc.nat(2), fc.nat(40)), fc.constantFrom(...PIECES));
  const holds = (edits) => {
    const bytes = edits.reduce(
      (held, [at, cut, piece]) =>
        Buffer.concat([
          held.subarray(0, at),
          Buffer.from(piece, 'latin1'),
          held.subarray(at + (reach < sample.length ? piece.length : cut)),
        ]),
      Buffer.from(sample),
    );
    try {
      expect(numbersIn(bytes).filter((value) => !Number.isFinite(value))).toEqual([]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  };
  expect(numbersIn(Buffer.from(sample)).length).toBeGreaterThan(0);
  fc.assert(fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), holds), { seed: 11, numRuns: 1500 });
}

const numbersOf = ({ state, epoch = 0, amr = 0 }) => (state ? [epoch, amr, ...state(0).position, ...state(0).velocity] : []);

test.each(Object.entries(SAMPLES))('a catalogue as %s', (_, sample) => {
  fuzz(sample, (bytes) => readCatalogue(decodeText(bytes, quiet), { warn: quiet, notice: quiet }).flatMap(numbersOf));
});

test('a side table', () => {
  fuzz('id,amr,cr\n5,0.1,1.2\n"A0005",2,\n', (bytes) =>
    [...readProperties(decodeText(bytes, quiet), new Set(['5', '100005']), { warn: quiet, notice: quiet })[0].values()].flatMap(
      Object.values,
    ),
  );
});

test('a gravity field', () => {
  const sample =
    'radius 6378136.3\nend_of_head\ngfct 2 0 -4.8D-4 0 0 0 20050101\ntrnd 2 0 1e-11 0 0 0\nacos 2 0 1e-11 0 0 0 1.0\ngfc 2 1 0 0\ngfc 2 2 2e-6 -1e-6\n';
  fuzz(sample, (bytes) => readGravityField(decodeText(bytes, quiet), { degree: 2, order: 2, epoch: 0, name: '' }).c.flat());
});

test('a scenario', () => {
  const sample = readFileSync(`${ROOT}/examples/debris.toml`, 'utf8').replace(/^#.*\n/gm, '');
  fuzz(sample, (bytes) => numbersOf(planRun(parseScenarioText(decodeText(bytes, quiet)), NO_FILES).ensemble.member(0)));
});

testWith('public files', 'an SPK file', () => {
  const sample = readFileSync(publicFile('spk', 'de430-2015-03-02.bsp'));
  const positions = (bytes) => {
    const { span, sun, moon } = readSpk((offset, length) => bytes.subarray(offset, offset + length));
    return [...sun(span[0]), ...moon(span[1])];
  };
  fuzz(sample, positions, sample.length - 40);
});
