// What would break a program that was written against an earlier OpenAPI document.

type Way = 'request' | 'answer';

const MOST = ['maximum', 'exclusiveMaximum', 'maxLength', 'maxItems'];
const LEAST = ['minimum', 'exclusiveMinimum', 'minLength', 'minItems'];

/** A schema as the plain forms that it allows, each of one type. */
function formsOf(document, schema): any[] {
  if (schema.$ref) return formsOf(document, document.components.schemas[schema.$ref.split('/').at(-1)]);
  const { anyOf, oneOf, allOf, ...rest } = schema;
  if (anyOf ?? oneOf) return (anyOf ?? oneOf).flatMap((one) => formsOf(document, one));
  if (allOf) {
    const join = (a, b) => ({
      ...a,
      ...b,
      properties: { ...a.properties, ...b.properties },
      required: [...(a.required ?? []), ...(b.required ?? [])],
    });
    const parts = allOf.map((one) => formsOf(document, one));
    return parts.reduce((forms, next) => forms.flatMap((a) => next.map((b) => join(a, b))));
  }
  return Array.isArray(rest.type) ? rest.type.map((type) => ({ ...rest, type })) : [rest];
}

export function breaksBetween(released, present): string[] {
  function ofForm(before, after, way: Way, at: string): string[] {
    const [sent, taken] = way === 'request' ? [before, after] : [after, before];
    const fits = !taken.type || taken.type === sent.type || (taken.type === 'number' && sent.type === 'integer');
    if (!fits) return [`${at}: was ${before.type}, is ${after.type}`];
    const found: string[] = [];
    // An answer may gain values: the docs tell callers to expect that.
    const lost =
      after.enum &&
      (before.enum ?? (way === 'request' ? ['any value'] : [])).filter((one) => !after.enum.includes(one));
    if (way === 'request') {
      if (lost?.length) found.push(`${at}: no longer takes ${lost.join(', ')}`);
      const isTighter = (key) =>
        MOST.includes(key) ? after[key] < (before[key] ?? Infinity) : after[key] > (before[key] ?? -Infinity);
      const narrowed = [...MOST, ...LEAST].filter(isTighter);
      for (const key of ['pattern', 'format']) {
        const fitsStill = key === 'pattern' && before.enum?.every((one) => new RegExp(after.pattern).test(one));
        if (after[key] && after[key] !== before[key] && !fitsStill) narrowed.push(key);
      }
      found.push(...narrowed.map((key) => `${at}: has a stricter ${key}`));
    }
    for (const name of taken.required ?? []) {
      if (!sent.required?.includes(name))
        found.push(`${at}.${name}: ${way === 'request' ? 'is required' : 'may be absent'}`);
    }
    for (const [name, property] of Object.entries(before.properties ?? {})) {
      const now = after.properties?.[name];
      found.push(...(now ? ofSchema(property, now, way, `${at}.${name}`) : [`${at}.${name}: is gone`]));
    }
    for (const key of before.maxItems === 0 ? [] : ['items', 'additionalProperties']) {
      if (typeof before[key] === 'object' && typeof after[key] === 'object')
        found.push(...ofSchema(before[key], after[key], way, `${at}[]`));
    }
    return found;
  }

  /** Each earlier form needs a successor. An answer may gain a kind of object, but no new type such as null. */
  function ofSchema(before, after, way: Way, at: string): string[] {
    const [earlier, later] = [formsOf(released, before), formsOf(present, after)];
    const fewest = (lists) => lists.toSorted((a, b) => a.length - b.length)[0];
    const kept = earlier.filter(({ type }) => way === 'request' || type !== 'null');
    const found = kept.flatMap((form) => fewest(later.map((next) => ofForm(form, next, way, at))));
    if (way === 'request' || found.length > 0) return found;
    const isNew = (form) =>
      !earlier.some(({ type }) => !type || type === form.type || (type === 'number' && form.type === 'integer'));
    return later.filter(isNew).map(({ type }) => `${at}: may now be ${type}`);
  }

  const ofContent = (before, after, way: Way, at: string): string[] =>
    Object.entries<any>(before?.content ?? {}).flatMap(([type, { schema }]) =>
      after?.content?.[type] ? ofSchema(schema, after.content[type].schema, way, at) : [`${at}: ${type} is gone`],
    );

  /** Its parameters, as the properties of one object. */
  const parametersOf = ({ parameters = [] }: any) => ({
    properties: Object.fromEntries(parameters.map((one) => [one.name, one.schema])),
    required: parameters.filter((one) => one.required).map((one) => one.name),
  });

  function ofOperation(before, after, at: string): string[] {
    if (!after) return [`${at}: is gone`];
    const schemes = ({ security = [] }) => security.flatMap(Object.keys);
    const [was, is] = [schemes(before), schemes(after)];
    const isShut = is.length > 0 && (was.length === 0 || was.some((scheme) => !is.includes(scheme)));
    return [
      ...(before.operationId === after.operationId ? [] : [`${at}: has another operationId`]),
      ...(isShut ? [`${at}: asks for another credential`] : []),
      ...(!before.requestBody && after.requestBody?.required ? [`${at}: needs a body`] : []),
      ...ofForm(parametersOf(before), parametersOf(after), 'request', `${at} parameters`),
      ...ofContent(before.requestBody, after.requestBody, 'request', `${at} body`),
      ...Object.entries(before.responses).flatMap(([status, answer]) =>
        ofContent(answer, after.responses[status], 'answer', `${at} ${status}`),
      ),
    ];
  }

  return Object.entries<any>(released.paths).flatMap(([path, methods]) =>
    Object.entries(methods).flatMap(([method, operation]) =>
      ofOperation(operation, present.paths[path]?.[method], `${method.toUpperCase()} ${path}`),
    ),
  );
}
