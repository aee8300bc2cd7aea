import fc from 'fast-check';

const percent = () => fc.noBias(fc.nat(99));
const index = (length: number) => fc.noBias(fc.nat(length - 1));

/** Random choices, drawn from fast-check. */
export class Choices {
  constructor(private readonly draw: fc.GeneratorValue) {}

  /** True in so many cases of a hundred. */
  chance(inHundred: number) {
    return this.draw(percent) >= 100 - inHundred;
  }

  /** The same, but draws nothing at zero, so that the properties without a feature keep their cases. */
  optIn(inHundred: number) {
    return inHundred > 0 && this.chance(inHundred);
  }

  pick<const T>(options: readonly T[]) {
    return options[this.draw(index, options.length)] as T;
  }

  /** Between `min` and `max` results of `make`. */
  several<T>(min: number, max: number, make: (at: number) => T) {
    return Array.from({ length: min + this.draw(index, max - min + 1) }, (_, at) => make(at));
  }
}
