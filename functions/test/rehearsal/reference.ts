// Google's own description of its APIs: the discovery documents in google-api-python-client.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";

const documents = new Map<string, any>();

function documentOf(api: string, version: string) {
  const path = join(process.env.REHEARSAL_REFERENCE ?? "", `${api}.${version}.json`);
  if (!documents.has(path))
    documents.set(path, existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : {});
  return documents.get(path);
}

function methodsIn({ methods = {}, resources = {} }: any): any[] {
  return [...Object.values(methods), ...Object.values(resources).flatMap(methodsIn)];
}

const camel = (name: string) => name.replace(/_(\w)/g, (_, letter) => letter.toUpperCase());

function faultsIn(value: any, schema: any, schemas: any, at: string): string[] {
  const {
    type,
    properties,
    additionalProperties,
    items,
    enum: choices,
    format,
  } = schemas[schema.$ref] ?? schema;
  if (value === null || type === "any") return [];
  if (type === "array")
    return Array.isArray(value)
      ? value.flatMap((item) => faultsIn(item, items, schemas, at))
      : [`${at} is no list`];
  if (type === "object") {
    if (typeof value !== "object") return [`${at} is no object`];
    return Object.entries(value).flatMap(([name, field]) => {
      const inner = properties?.[camel(name)] ?? additionalProperties;
      return inner
        ? faultsIn(field, inner, schemas, `${at}.${name}`)
        : [`${at}.${name} is unknown`];
    });
  }
  if (choices) return choices.includes(value) ? [] : [`${at} can't be ${value}`];
  const isNumeric = type === "integer" || type === "number" || /int64/.test(format);
  return (isNumeric ? !isNaN(Number(value)) : typeof value === type) ? [] : [`${at} is no ${type}`];
}

/** Which method a request is for, and how it departs from that method's description. */
export function identify(
  api: string,
  verb: string,
  path: string,
  query: URLSearchParams,
  body: any,
) {
  const version = /(?:^|\/)(v\d\w*)\//.exec(path)?.[1] ?? "";
  const document = documentOf(api, version);
  const method = methodsIn(document).find(
    ({ httpMethod, flatPath, path: short }) =>
      httpMethod === verb &&
      new RegExp(
        `^${(flatPath ?? short).replace("{releasesId}", "[^:]+").replace(/\{[^}]+\}/g, "[^/:]+(:\\d[^/]*)?")}$`,
      ).test(path),
  );
  if (!method) return { id: "", faults: ["there is no such method"] };
  const known = { ...document.parameters, ...method.parameters };
  const request = document.schemas[method.request?.$ref];
  const masked = (query.get("updateMask") ?? "").split(",").filter(Boolean);
  return {
    id: method.id as string,
    faults: [
      ...[...query.keys()]
        .filter((name) => !known[camel(name)])
        .map((name) => `?${name} is unknown`),
      ...masked
        .filter((name) => !request?.properties[camel(name.split(".")[0])])
        .map((name) => `the mask's ${name} is unknown`),
      ...(body && request ? faultsIn(body, request, document.schemas, "body") : []),
    ],
  };
}
