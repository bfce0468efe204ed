// The choice among compiled variants. Times are given, so no device is needed.
import { expect, test } from 'vitest';
import { Ranking } from '../../src/backends/webgpu/ranking.js';

const variant = (cost, width = 32) => ({ cost: (widest) => (widest > width ? Infinity : cost) });
const [SLOW_BY_TABLE, MIDDLE, FAST_BY_TABLE, NARROW] = [variant(30), variant(20), variant(10), variant(1, 4)];
const SIZE = { count: 1000, widest: 8 };

/** The device's times are the table's, upside down. */
function timeOn(ranking, size, runSeconds = 1, timeOf = (each) => 1 / each.cost(size.widest)) {
  const timed = ranking.toTime(1, size, runSeconds);
  if (timed.length > 0) ranking.record(1, size, runSeconds, new Map(timed.map((each) => [each, timeOf(each)])));
  return timed;
}

function rankingOf(...variants) {
  const ranking = new Ranking();
  for (const each of variants) ranking.add(each);
  return ranking;
}

test('the table says what to try, and measured times overrule it', () => {
  const ranking = rankingOf(SLOW_BY_TABLE, FAST_BY_TABLE, NARROW);
  expect(ranking.best(1, 8)).toBe(FAST_BY_TABLE);
  expect(timeOn(ranking, SIZE)).toEqual([SLOW_BY_TABLE, FAST_BY_TABLE]);
  expect(ranking.best(1, 8)).toBe(SLOW_BY_TABLE);
  expect(ranking.best(0, 4)).toBe(NARROW);
});

test('a new variant meets only the best so far, and is dropped if it is slower', () => {
  const ranking = rankingOf(SLOW_BY_TABLE, FAST_BY_TABLE);
  timeOn(ranking, SIZE);
  ranking.add(MIDDLE);
  expect(ranking.best(1, 8)).toBe(SLOW_BY_TABLE);
  expect(timeOn(ranking, SIZE)).toEqual([SLOW_BY_TABLE, MIDDLE]);
  expect(ranking.best(1, 8)).toBe(SLOW_BY_TABLE);
  expect(timeOn(ranking, SIZE)).toEqual([]);
});

test('times from a few trials are taken again once the class has many', () => {
  const ranking = rankingOf(SLOW_BY_TABLE, FAST_BY_TABLE);
  timeOn(ranking, { ...SIZE, count: 10 });
  expect(timeOn(ranking, { ...SIZE, count: 50 })).toEqual([]);
  expect(timeOn(ranking, SIZE)).toHaveLength(2);
});

test('a variant that lost narrowly gets another turn in a longer run, and one that lost clearly does not', () => {
  const ranking = rankingOf(SLOW_BY_TABLE, MIDDLE, FAST_BY_TABLE);
  timeOn(ranking, SIZE);
  expect(timeOn(ranking, SIZE, 2)).toEqual([]);
  expect(timeOn(ranking, SIZE, 4, (each) => each.cost(8))).toEqual([SLOW_BY_TABLE, MIDDLE]);
  expect(ranking.best(1, 8)).toBe(MIDDLE);
});

test('one variant, or an empty class, is not timed', () => {
  expect(timeOn(rankingOf(MIDDLE, NARROW), SIZE)).toEqual([]);
  expect(timeOn(rankingOf(MIDDLE, FAST_BY_TABLE), { ...SIZE, count: 0 })).toEqual([]);
});

test('a variant that arrives during the first timing is timed next', () => {
  const ranking = rankingOf(SLOW_BY_TABLE, MIDDLE);
  const timed = ranking.toTime(1, SIZE, 1);
  ranking.add(FAST_BY_TABLE);
  ranking.record(1, SIZE, 1, new Map(timed.map((each) => [each, each.cost(8)])));
  expect(timeOn(ranking, SIZE)).toEqual([MIDDLE, FAST_BY_TABLE]);
});
