import type { ComponentChildren, VNode } from "preact";
import type { Pages } from "../lib/loading.js";
import { Card, Empty, Failure, Loading } from "../ui/parts.js";

interface ListProps<Item> {
  pages: Pages<Item>;
  empty: string;
  loading?: string;
}

/** Any list's loading, empty and failed states, and its way to more. */
export function List<Item>({
  pages,
  empty,
  loading,
  children,
}: ListProps<Item> & { children: ComponentChildren }): VNode {
  const { items, isLoading, error, pageToken, more } = pages;
  const isIdle = !isLoading && !error;
  return (
    <>
      {items.length > 0 && children}
      {isLoading && <Loading>{loading}</Loading>}
      <Failure error={error} retry={more} />
      {isIdle && items.length === 0 && <Empty>{empty}</Empty>}
      {isIdle && pageToken && (
        <p class="state">
          <button onClick={more}>Show more</button>
        </p>
      )}
    </>
  );
}

/** A heading that begins with `#` marks a column of numbers. */
export type Columns<Item> = Record<string, (item: Item) => ComponentChildren>;

/** On a narrow screen each row becomes a block, with the headings beside its cells. */
export function Table<Item>({ items, columns }: { items: Item[]; columns: Columns<Item> }): VNode {
  const all = Object.entries(columns).map(([heading, cell]) => ({
    name: heading.replace("#", ""),
    kind: heading.startsWith("#") ? "number" : undefined,
    cell,
  }));
  return (
    <table>
      <thead>
        <tr>
          {all.map(({ name, kind }) => (
            <th key={name} scope="col" class={kind}>
              {name}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {items.map((item, at) => (
          <tr key={at}>
            {all.map(({ name, kind, cell }) => (
              <td key={name} class={kind} data-name={name}>
                <div>{cell(item)}</div>
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function PagedTable<Item>({
  columns,
  ...list
}: ListProps<Item> & { columns: Columns<Item> }): VNode {
  return (
    <Card>
      <List {...list}>
        <Table items={list.pages.items} columns={columns} />
      </List>
    </Card>
  );
}
