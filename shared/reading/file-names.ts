const DATE = /(?<!\d)((?:19|20)\d\d)([-_.]?)(\d\d)\2(\d\d)(?=\D|$|\d{4}(?:\d\d)?(?!\d))/g;
const DAY_MILLIS = 86_400_000;

/** The first year-first date in a file's name, as YYYY-MM-DD. */
export function dateInFileName(name: string): string | undefined {
  return [...name.matchAll(DATE)]
    .map(([, year, , month, day]) => `${year}-${month}-${day}`)
    .find((date) => (new Date(date).toJSON() ?? '').startsWith(date));
}

/** As dateInFileName, but a date more than a day after the file's arrival is a typo, and no date. */
export function fileDate(name: string, arrivedAt: string): string | undefined {
  const date = dateInFileName(name);
  return date !== undefined && Date.parse(date) <= Date.parse(arrivedAt) + DAY_MILLIS ? date : undefined;
}
