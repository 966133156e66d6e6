import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The folders of src/core, in the order that data flows. None may import a later one. */
const STAGES = [
  'redact',
  'intake',
  'parse',
  'sentry',
  'logs',
  'syntax',
  'resolve',
  'trail',
  'diagnose',
  'outline',
  'diagram',
  'journal',
  'fix',
  'agents',
];

const folders = (names, message) => ({ regex: `(^|/)\\.\\./(${names.join('|')})(/|$)`, message });
const noEditor = { regex: '^vscode$', message: 'Only src/editor imports vscode.' };
const pureCore = [
  noEditor,
  { regex: '^node:(?!(path|crypto|util)(/|$))', message: 'The core does no I/O: use Workspace.' },
  folders(['editor', 'services', 'cli'], 'Imports point inward.'),
];
const restrict = (files, patterns) => ({
  files: [files],
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

export default defineConfig(
  { ignores: ['dist', '.cache', '.vscode-test', 'test/fixtures'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  {
    files: ['src/**/*.ts', 'webview-ui/**/*.ts'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
    },
  },
  {
    files: ['test/**/*.ts', 'bench/**/*.ts'],
    extends: [typescript.configs.recommended],
    languageOptions: { globals: globals.mocha },
  },
  restrict('src/core/*.ts', pureCore),
  STAGES.map((stage, index) =>
    restrict(`src/core/${stage}/**`, [
      ...pureCore,
      folders(['analyze', ...STAGES.slice(index + 1)], 'A stage never imports a later one.'),
    ]),
  ),
  restrict('src/services/**', [noEditor, folders(['editor', 'cli'], 'Imports point inward.')]),
  restrict('src/cli/**', [noEditor, folders(['editor'], 'Imports point inward.')]),
);
