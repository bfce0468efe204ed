import { expect, test } from 'vitest';
import { expandLoops } from '../../src/backends/webgpu/wgsl/expand-loops.js';

const expanded = (lines, constants = {}) => expandLoops(lines.join('\n'), constants).replace(/\s+/g, ' ').trim();

test('a marked loop becomes a copy of its body for each turn, and other lines stay', () => {
  const lines = ['a();', 'for (var i = 1u; i < 2u * N - 1u; i++) { // expanded', '  f(i);', '}', 'b();'];
  expect(expanded(lines, { N: 2 })).toBe('a(); { const i = 1u; f(i); } { const i = 2u; f(i); } b();');
  expect(expanded(lines, { N: 1 })).toBe('a(); b();');
});

test('an inner bound may use the outer counter, whatever the indentation or the line ends', () => {
  const lines = [
    '   for (var i = 0u; i < 2u; i++) { // expanded\r',
    'for (var j = 0u; j < i; j++) { // expanded\r',
    'if (x) {\r',
    'f(); // }\r',
    '}\r',
    '        }\r',
    '}',
  ];
  expect(expanded(lines)).toBe('{ const i = 0u; } { const i = 1u; { const j = 0u; if (x) { f(); // } } } }');
});

test('a loop with a condition is kept if that is false', () => {
  const lines = ['for (var i = 0u; i < N; i++) { // expanded if FEW', 'f(i);', '}'];
  expect(expanded(lines, { N: 1, FEW: true })).toBe('{ const i = 0u; f(i); }');
  expect(expanded(lines, { N: 9, FEW: false })).toBe('for (var i = 0u; i < keptBound(N); i++) { f(i); }');
});

test.each([
  [['for (var i = 0u; i <= 3u; i++) { // expanded', '}'], /expected "for/],
  [['for (var i = 0u; i < M; i++) { // expanded', '}'], /the bound M/],
  [['for (var i = 0u; i < 3u; i++) { // expanded if M', '}'], /no constant M/],
  [['for (var i = 0u; i < 3u; i++) { // expanded', 'f(); }'], /closing brace/],
  [['for (var i = 0u; i < 3u; i++) { // expanded', 'f();'], /closing brace/],
])('a mark that cannot be followed is an error: %j', (lines, message) => {
  expect(() => expanded(lines)).toThrow(message);
});
