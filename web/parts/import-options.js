// The fields in which a user says what a file is, when its content does not tell.
import { h } from '../lib/dom.js';
import { session } from '../lib/session.js';
import { field, select, textInput } from './controls.js';

/** @import { Child } from '../lib/dom.js' */
/** @import { ImportChoice } from '../types/imports.js' */
/** @import { Values } from './dialog.js' */

const OTHER = 'other';

function freeFields() {
  const { systems, containers } = session.systems;
  const detect = /** @type {const} */ (['', 'Detect it']);
  const titles = systems.map(({ name, title }) => /** @type {const} */ ([name, title]));
  const formats = containers.map(
    ({ name, description }) => /** @type {const} */ ([name, `${name}: ${description}`]),
  );
  return [
    field('System', select({ name: 'system' }, [detect, ...titles])),
    field('Container', select({ name: 'format' }, [detect, ...formats])),
    field(
      'Geometry',
      textInput('geometry'),
      'Only for a raw image, which does not record its own.',
    ),
  ];
}

/**
 * @param {ImportChoice[]} choices What the server thinks that it could be.
 * @param {Values} values
 */
export function importFields(choices, values) {
  /** @type {(value: string | number, label: string) => Child} */
  const radio = (value, label) =>
    h(
      'label.choice.boxed',
      h('input', { type: 'radio', name: 'choice', value, required: true }),
      h('span', label),
    );
  const radios = [choices.map(({ label }, i) => radio(i, label)), radio(OTHER, 'Something else')];
  return [
    choices.length > 0 && h('fieldset', h('legend', 'What is it?'), radios),
    (choices.length === 0 || values.choice === OTHER) && freeFields(),
    field('Name', textInput('name'), 'By default the name of the file.'),
  ];
}

/**
 * @param {ImportChoice[]} choices
 * @param {Values} values Those of `importFields`.
 */
export function chosenHints(choices, values) {
  const { system, format, geometry } = choices[Number(values.choice)] ?? values;
  return { system, format, geometry };
}
