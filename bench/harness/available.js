import { library } from './library.js';

function isKnownOption(declare) {
  try {
    declare();
    return true;
  } catch (error) {
    if (error.message.includes('has no option')) return false;
    throw error;
  }
}

const OPTIONS = {
  naming: () => library.compile({ name: String }, { naming: 'snake_case' }),
  readOnly: () => library.optional(String, { readOnly: true }),
};

const has = (feature) =>
  feature in OPTIONS ? isKnownOption(OPTIONS[feature]) : feature in library;

/**
 * The names of the contenders to measure: the library's first one, and those that `only` lists.
 * One that `needs` an export or an option that the measured build lacks is left out, aloud.
 */
export function availableOf(contenders, { only, write }) {
  const names = Object.keys(contenders).filter((name) => {
    const { label, needs } = contenders[name];
    if (!needs || has(needs)) return true;
    if (write) throw new Error(`--write needs every contender, and this build lacks ${needs}.`);
    console.log(`Left out, since this build lacks ${needs}: ${label}\n`);
    return false;
  });
  const first = names.find((name) => contenders[name].isLibrary);
  return names.filter((name) => name === first || !only || only.includes(name));
}
