import { expect, test } from 'vitest';
import { duration, epsList } from '../../src/cli/values.js';
import { closest } from '../../src/errors.js';

test('ranges include their end and have no rounding noise', () => {
  expect(epsList('0.35:0.05:0.5,0.1')).toEqual([0.35, 0.4, 0.45, 0.5, 0.1]);
  expect(epsList('0.3:-0.1:0')).toEqual([0.3, 0.2, 0.1, 0]);
  expect(epsList('0.3:0.1:0.50001')).toEqual([0.3, 0.4, 0.5]);
  expect(epsList('0:0.1:0,1e-9:1e-9:3e-9')).toEqual([0, 1e-9, 2e-9, 3e-9]);
});

test('the limit on points holds for all ranges together', () => {
  expect(() => epsList('0:1e-4:0.6,0.4:1e-4:1')).toThrow(/at most 10001 points/);
  expect(() => epsList('0.4:1e-4:1', epsList('0:1e-4:0.6'))).toThrow(/at most 10001 points/);
});

test('a duration is seconds, or a sum of parts with units', () => {
  const texts = ['90', '90s', '1.5m', '1h30m', '2d', '500ms', '2 MIN'];
  expect(texts.map(duration)).toEqual([90, 90, 90, 5400, 172_800, 0.5, 120]);
});

test.each(['', '1,5h', '1h3Om', '1h30', '10 mn', 'h', '1:30'])('"%s" is no duration, and is not guessed at', (text) => {
  expect(() => duration(text)).toThrow(/such as 90s/);
});

test('a guess at a mistyped word is within two slips', () => {
  const words = ['design', 'dynamic', 'conv'];
  expect(['desing', 'cnv', 'dynamics', 'convolution'].map((word) => closest(word, words))).toEqual([
    'design',
    'conv',
    'dynamic',
    undefined,
  ]);
});
