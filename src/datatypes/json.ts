// rdf:JSON, of RDF 1.2 Concepts. A number is a double, with two zeros, and the members of an object have no order.
import { RDF } from '../logic/names.js';
import { spaceOf } from './value-space.js';

/** Each array and object is written as its size and then its contents, so no depth needs recursion. */
function canonicalJson(lexical: string): string | undefined {
  const pending: unknown[] = [];
  try {
    pending.push(JSON.parse(lexical));
  } catch {
    return undefined;
  }
  const parts: string[] = [];
  while (pending.length > 0) {
    const value = pending.pop();
    if (typeof value === 'number') parts.push(Object.is(value, -0) ? '-0' : String(value));
    else if (typeof value !== 'object' || value === null) parts.push(JSON.stringify(value));
    else if (Array.isArray(value)) {
      parts.push(`[${value.length}`);
      for (const item of value) pending.push(item);
    } else {
      const members = Object.entries(value).sort(([one], [other]) => (one < other ? -1 : 1));
      parts.push(`{${members.length}`);
      for (const member of members) pending.push(...member);
    }
  }
  return parts.join(' ');
}

export const JSON_VALUES = spaceOf({
  iri: `${RDF}JSON`,
  canonical: canonicalJson,
  example: (index) => `[${index}]`,
});
