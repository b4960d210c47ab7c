/** A byte order mark, without which a spreadsheet may not read UTF-8. */
export const CSV_START = '\uFEFF';

/** A spreadsheet runs a cell that starts like a formula, so an apostrophe goes before one. */
export const csvText = (text: string): string =>
  `"${text.replace(/^\s*[=+\-@]|^[\t\r]/, "'$&").replaceAll('"', '""')}"`;
