const PACKAGES = [
  'jakarta.validation.constraints.',
  'javax.validation.constraints.',
  'org.hibernate.validator.constraints.',
];

/** The keys under which a Java app replaces the default message of a constraint. */
export function javaKeysOf(code: string): string[] {
  return PACKAGES.map((prefix) => `${prefix}${code}.message`);
}

/** The constraint that a key such as `jakarta.validation.constraints.NotNull.message` is for. */
export function codeOfJavaKey(key: string): string | undefined {
  const code = /\.(\w+)\.message$/.exec(key)?.[1];
  return code !== undefined && javaKeysOf(code).includes(key) ? code : undefined;
}
