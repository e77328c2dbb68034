import js from '@eslint/js';
import globals from 'globals';

export default [
  { ignores: ['build/'] },
  js.configs.recommended,
  {
    linterOptions: { reportUnusedDisableDirectives: 'error' },
    rules: { eqeqeq: 'error', 'no-var': 'error', 'prefer-const': 'error' },
  },
  { files: ['tests/**', 'scripts/**', '*.js'], languageOptions: { globals: globals.node } },
  {
    files: ['web/**', 'clients/js/**', 'tests/browser/**'],
    languageOptions: { globals: globals.browser },
    rules: {
      // Names from disks and users must only ever be text.
      'no-restricted-properties': [
        'error',
        ...['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map((property) => ({ property })),
      ],
    },
  },
];
