/** As many as a spreadsheet has. */
export const MAX_COLUMNS = 16_384;
/** Levels below a record that get columns. What lies deeper stays as markup in one cell. */
export const MAX_COLUMN_DEPTH = 32;
/** What a writer gathers for its sink. Each part of a document has a new writer, so it is small. */
export const WRITE_BUFFER_BYTES = 60_000;
/** The most records that a table sorts or filters. */
export const MAX_VIEW_RECORDS = 1_000_000;
export const MAX_COPIED_CELLS = 1_000_000;
export const MAX_COPIED_BYTES = 100_000_000;
