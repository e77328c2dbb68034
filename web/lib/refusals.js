// The server words a refusal for the command: first the cause, then advice that may name flags and
// verbs. Here a flag becomes the label of its field, and advice that no page can follow is left out.

/** @type {Record<string, string>} */
const FIELD_LABELS = {
  format: 'Container',
  geometry: 'Geometry',
  name: 'Name',
  raw: 'Bare bytes',
  replace: 'Replace',
  start: 'Load address',
  system: 'System',
  text: 'Text',
  type: 'Type',
  volume: 'Volume',
};

/** A name in double quotes is a user's own, whatever it looks like. */
const QUOTED = /"[^"]*"/g;
const FLAG = /(?<=^|[ (])(give )?--([a-z][a-z-]*)\b/g;
const VERB_OR_ROUTE = /(?<=^|[ ('`])(hubring [a-z]+|curl |\/api\/v1\/)/;
/** What starts a further part of a message. */
const PART = /([:;] |,? or |, )/;
const MASK = '\0';

/** @param {string} part */
const isForCommandOnly = (part) =>
  VERB_OR_ROUTE.test(part) || [...part.matchAll(FLAG)].some(([, , flag]) => !FIELD_LABELS[flag]);

/** @param {string} text With no quotes left in it. */
function withoutCommandAdvice(text) {
  const plain = text.replace(/ \([^()]*\)/g, (remark) => (isForCommandOnly(remark) ? '' : remark));
  const [cause, ...rest] = plain.split(PART);
  let [kept, lead] = [cause, ''];
  for (let i = 0; i < rest.length; i += 2) {
    const [separator, part] = [lead || rest[i], rest[i + 1]];
    const dropped = isForCommandOnly(part);
    if (!dropped) kept += separator + part;
    lead = dropped && /[:;]/.test(separator) ? separator : '';
  }
  return kept;
}

/** @param {string} message */
export function inPageWords(message) {
  /** @type {string[]} */
  const names = [];
  const masked = message.replace(QUOTED, (name) => `${MASK}${names.push(name) - 1}${MASK}`);
  return withoutCommandAdvice(masked)
    .replace(FLAG, (whole, give, flag) =>
      FIELD_LABELS[flag] ? `${give ? 'fill in ' : ''}“${FIELD_LABELS[flag]}”` : whole,
    )
    .replace(new RegExp(`${MASK}(\\d+)${MASK}`, 'g'), (_, index) => names[index]);
}
