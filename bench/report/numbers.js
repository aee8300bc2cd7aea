const THREE_DIGITS = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 });

/** A measured number, to three significant digits. */
export const figure = (value) => THREE_DIGITS.format(value);

/** An exact whole number. */
export const count = (value) => value.toLocaleString('en');

/** A ratio. */
export const times = (ratio) => `${figure(ratio)}×`;

/** A share of a whole. */
export const percent = (share) => `${(share * 100).toFixed(1)}%`;

/** A median with its spread. */
export const withSpread = (value, spread) => `${figure(value)} ±${Math.round(spread * 100)}%`;

/** The size of an order, in words. */
export const itemCount = (items) => `${count(items)} ${items === 1 ? 'item' : 'items'}`;
