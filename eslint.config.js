import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** Imports point one way: functions, cli → domains → shared. */
function forbidImports(folder, forbidden) {
  const regex = `^(\\.\\./)+(${forbidden.join('|')})/`;
  const message = `${folder}/ may not import from ${forbidden.join(', ')}.`;
  return {
    files: [`${folder}/**/*.ts`],
    rules: {
      'no-restricted-imports': ['error', { patterns: [{ regex, message }] }],
      'no-restricted-syntax': [
        'error',
        { selector: `ImportExpression[source.value=/${regex.replaceAll('/', '\\x2F')}/]`, message },
      ],
    },
  };
}

export default tseslint.config(
  { ignores: ['dist', 'lake', '.azurite'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['**/*.ts'],
    ignores: ['tests/**', '*.config.ts'],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/await-thenable': 'error',
    },
  },
  forbidImports('shared', ['domains', 'cli', 'functions']),
  forbidImports('domains', ['cli', 'functions']),
  forbidImports('cli', ['functions']),
  forbidImports('functions', ['cli']),
);
