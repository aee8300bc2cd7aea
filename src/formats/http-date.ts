const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const WEEKDAY = '(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)';
const MONTH = `(?<month>${MONTHS.join('|')})`;
const TIME = String.raw`(?<time>\d\d:\d\d:\d\d)`;

const FORMATS = [
  String.raw`^${WEEKDAY}, (?<day>\d\d?) ${MONTH} (?<year>\d{4}) ${TIME} GMT$`,
  String.raw`^${WEEKDAY}[a-z]{0,3}day, (?<day>\d\d)-${MONTH}-(?<year>\d\d) ${TIME} GMT$`,
  String.raw`^${WEEKDAY} ${MONTH}  ?(?<day>\d\d?) ${TIME} (?<year>\d{4})$`,
];

let patterns: RegExp[] | undefined;

/** A two-digit year is the latest one that is at most 50 years ahead. */
function fullYear(digits: string): number {
  const latest = new Date().getUTCFullYear() + 50;
  return latest - ((latest - Number(digits)) % 100);
}

/**
 * Rewrites a date in one of HTTP's three formats (RFC 9110, section 5.6.7) as ISO 8601, without
 * checking it against the calendar. `Date.parse` would guess at other formats and at the zone.
 */
export function httpDateToIso(text: string): string | undefined {
  patterns ??= FORMATS.map((source) => new RegExp(source));
  const parts = patterns.map((pattern) => pattern.exec(text)?.groups).find(Boolean);
  if (!parts) return undefined;
  const { year = '', month = '', day = '', time = '' } = parts;
  const date = [
    year.length === 2 ? `${fullYear(year)}` : year,
    `${MONTHS.indexOf(month) + 1}`.padStart(2, '0'),
    day.padStart(2, '0'),
  ];
  return `${date.join('-')}T${time}Z`;
}
