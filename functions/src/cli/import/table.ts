/** A file's header and rows, before any column has a meaning. */
export interface Table {
  headings: string[];
  records: { line: number; cells: string[] }[];
  /** The cells of each column that are not empty. */
  filled: string[][];
}
