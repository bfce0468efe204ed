import { expect, test } from 'vitest';
import { shaderSource } from '../../src/backends/webgpu/wgsl/assemble.js';
import { SHADERS } from '../../src/generated/shaders.js';

const importsOf = (text) => /^\/\/ imports (.*)$/m.exec(text)?.[1].split(' ') ?? [];

test('every import names a shader', () => {
  const imported = Object.values(SHADERS).flatMap(importsOf);
  expect(imported.length).toBeGreaterThan(0);
  expect(imported.filter((name) => !(name in SHADERS))).toEqual([]);
});

test('a shader comes after its imports, each once, with its constants declared', () => {
  const source = shaderSource(
    'erasures',
    { FEW_BLOCKS: false, OWN: 7, LIST: [1, 2], IS_SO: true },
    'fn generated() {}',
  );
  const firstLines = ['bindings', ...importsOf(SHADERS.erasures), 'erasures'].map(
    (name) => SHADERS[name].split('\n')[0],
  );
  const places = [...firstLines, 'fn generated'].map((line) => source.indexOf(line));
  expect(firstLines.length).toBeGreaterThan(2);
  expect(places).toEqual(places.toSorted((a, b) => a - b));
  for (const line of firstLines) expect(source.split(line)).toHaveLength(2);
  expect(source).toContain('const OWN = 7u;\nconst LIST = array(1u, 2u);\nconst IS_SO = true;');
});
