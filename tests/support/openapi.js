// The OpenAPI file, and a check of replies against it.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { ROOT } from './daemon.js';

export const OPENAPI_TEXT = readFileSync(join(ROOT, 'server/api/openapi.yaml'), 'utf8');
const document = parse(OPENAPI_TEXT, { maxAliasCount: -1 });

const follow = (node) =>
  node?.$ref
    ? node.$ref
        .split('/')
        .slice(1)
        .reduce((parent, key) => parent[key], document)
    : node;

function describeOperation(path, method, operation) {
  const query = (operation.parameters ?? []).map(follow);
  const body = operation.requestBody?.content['application/json']?.schema;
  return {
    key: `${method.toUpperCase()} ${path}`,
    method: method.toUpperCase(),
    path,
    role: operation['x-role'],
    parameters: [...query.map(({ name }) => name), ...Object.keys(body?.properties ?? {})],
    required: [...query.filter((p) => p.required).map((p) => p.name), ...(body?.required ?? [])],
    responses: operation.responses,
  };
}

export const OPERATIONS = Object.entries(document.paths).flatMap(([path, item]) =>
  Object.entries(item)
    .filter(([method]) => method !== 'parameters')
    .map(([method, operation]) => describeOperation(path, method, operation)),
);

function typesOf(value) {
  if (value === null) return ['null'];
  if (Array.isArray(value)) return ['array'];
  return Number.isInteger(value) ? ['integer', 'number'] : [typeof value];
}

/** Stricter than JSON Schema: an object must have every property that is described, and no other. */
export function conform(value, reference, where) {
  const schema = follow(reference);
  if (schema.oneOf) return value === null || conform(value, schema.oneOf[0], where);
  const allowed = schema.enum ?? (schema.const && [schema.const]);
  if (allowed) return assert.ok(allowed.includes(value), `${where} is ${value}`);

  const fits = typesOf(value).some((type) => [schema.type].flat().includes(type));
  assert.ok(fits, `${where} is ${JSON.stringify(value)}, not ${schema.type}`);
  if (value === null) return;
  if (schema.format === 'date-time') assert.equal(new Date(value).toISOString(), value, where);
  if (schema.items) value.forEach((item, i) => conform(item, schema.items, `${where}[${i}]`));
  if (!schema.properties) return;
  assert.deepEqual(Object.keys(value).sort(), Object.keys(schema.properties).sort(), where);
  for (const [name, inner] of Object.entries(schema.properties))
    conform(value[name], inner, `${where}.${name}`);
}

export const schemaNamed = (name) => document.components.schemas[name];

/** As `daemon.api`, but it holds each reply to the file, and adds its operation's key to `used`. */
export function checkedApi(daemon, used) {
  return async (method, path, body) => {
    const key = `${method} ${path.split('?')[0].replace(/^\/disks\/\d+/, '/disks/{disk}')}`;
    const response = await daemon.fetch(method, path, body);
    const bytes = Buffer.from(await response.arrayBuffer());
    const described = follow(OPERATIONS.find((o) => o.key === key).responses[response.status]);
    assert.ok(described, `${key}: ${response.status} ${bytes.subarray(0, 600)}`);
    const type = response.headers.get('content-type');
    assert.ok(type in described.content, `${key} gave ${type}`);
    used.add(key);
    if (type !== 'application/json') return Object.assign(bytes, { headers: response.headers });
    const value = JSON.parse(bytes);
    conform(value, described.content[type].schema, key);
    return value;
  };
}
