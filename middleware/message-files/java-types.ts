/** The Java types that each field type stands for. Where a file has several, the first is used. */
const JAVA_TYPES: Readonly<Record<string, string>> = {
  String: 'java.lang.String',
  Integer: 'java.lang.Integer int java.lang.Long long java.lang.Short short java.lang.Byte byte',
  Number: 'java.lang.Double double java.lang.Float float java.lang.Number',
  BigInt: 'java.math.BigInteger java.lang.Long long',
  BigDecimal: 'java.math.BigDecimal',
  Boolean: 'java.lang.Boolean boolean',
  Date: 'java.util.Date java.time.Instant java.time.OffsetDateTime java.time.ZonedDateTime',
  LocalDate: 'java.time.LocalDate',
  LocalDateTime: 'java.time.LocalDateTime',
  LocalTime: 'java.time.LocalTime',
  Array: 'java.util.List java.util.Set java.util.Collection',
  Map: 'java.util.Map',
  UploadedFile: 'org.springframework.web.multipart.MultipartFile',
};

/** Gives `typeMismatch.java.lang.Integer` and its like a second key, with the name of the field type. */
export function withTypeKeys<M>(entries: readonly [string, M][]): Map<string, M> {
  const messages = new Map(entries);
  for (const [type, javaTypes] of Object.entries(JAVA_TYPES)) {
    for (const suffix of javaTypes.split(' ').map((javaType) => `.${javaType}`)) {
      for (const [key, message] of entries.filter(([name]) => name.endsWith(suffix))) {
        const ownKey = `${key.slice(0, -suffix.length)}.${type}`;
        if (!messages.has(ownKey)) messages.set(ownKey, message);
      }
    }
  }
  return messages;
}
