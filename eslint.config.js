import { builtinModules } from 'node:module';
import { fileURLToPath } from 'node:url';
import js from '@eslint/js';
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript';
import { importX } from 'eslint-plugin-import-x';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The folders of src, from the lowest up. Each may import only those before it. */
const LAYERS = [
  'gf2',
  'random',
  'peeling',
  'codes',
  'decoder',
  'channels',
  'trials',
  'backends',
  'analysis',
  'spectrum',
  'design',
  'platform',
  'formats',
  'sweeps',
  'tables',
  'results',
  'plot',
  'paper',
  'library',
  'cluster',
  'node',
  'cli',
];

const upwardImports = LAYERS.slice(0, -1).map((folder, i) => ({
  target: `./src/${folder}`,
  from: LAYERS.slice(i + 1).map((higher) => `./src/${higher}`),
  message: 'Imports point one way: see LAYERS in eslint.config.js.',
}));

const NOT_A_STATEMENT = ':not(ExpressionStatement, ForStatement)';
const FOR_HEADER = 'ForStatement > SequenceExpression > *';

/** Expressions that do two things at once. */
const TWO_STEPS = [
  `${NOT_A_STATEMENT} > :matches(AssignmentExpression, UpdateExpression):not(${FOR_HEADER})`,
  'VariableDeclarator[id.type="ArrayPattern"][init.type="ArrayExpression"]',
  'TemplateLiteral TemplateLiteral',
  'SpreadElement > :matches(ObjectExpression, ArrayExpression)',
].map((selector) => ({ selector, message: 'Take one step a line.' }));

export default typescript.config(
  { ignores: ['dist', 'src/generated'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { files: ['**/*.js'], languageOptions: { globals: globals.node } },
  { files: ['test/demo/**', 'test/package/**'], languageOptions: { globals: globals.browser } },
  {
    files: ['{assembly,bench,demo,src}/**/*.ts'],
    plugins: { 'import-x': importX },
    settings: {
      ...importX.flatConfigs.typescript.settings,
      'import-x/resolver-next': [createTypeScriptImportResolver()],
    },
    rules: {
      'import-x/no-restricted-paths': [
        'error',
        { basePath: fileURLToPath(new URL('.', import.meta.url)), zones: upwardImports },
      ],
      'import-x/order': [
        'error',
        { groups: ['builtin', 'external', 'parent', 'sibling'], alphabetize: { order: 'asc' } },
      ],
      'no-nested-ternary': 'error',
      'no-sequences': ['error', { allowInParentheses: false }],
      'no-restricted-syntax': ['error', ...TWO_STEPS],
    },
  },
  {
    files: ['{demo,src}/**/*.ts'],
    ignores: ['src/{cli,cluster,node}/**'],
    rules: {
      'no-restricted-globals': ['error', 'process', 'Buffer', 'require'],
      'no-restricted-imports': [
        'error',
        {
          paths: [...builtinModules, 'webgpu', 'bullmq', 'ioredis', 'commander'],
          patterns: [{ regex: '^node:|/(cli|cluster|node)/', message: 'This code must run in a browser.' }],
        },
      ],
      'no-restricted-syntax': ['error', ...TWO_STEPS, 'ImportExpression[source.value=/^[^.]|(cli|cluster|node)\\W/]'],
    },
  },
);
