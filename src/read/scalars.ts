// These have moved. Import them from their own files.
export { readBoolean } from '../types/single/boolean';
export { isUpload, trustUpload } from '../types/single/uploaded-file';
import { singleReaderOf } from '../types/date-format';
import { BigDecimal } from '../types/single/big-decimal';
import { BIGINT } from '../types/single/bigint';
import { BOOLEAN } from '../types/single/boolean';
import { DATE } from '../types/single/date';
import { enumType } from '../types/single/enum';
import { INTEGER } from '../types/single/integer';
import { LOCAL_DATE } from '../types/single/local-date';
import { LOCAL_DATE_TIME } from '../types/single/local-date-time';
import { LOCAL_TIME } from '../types/single/local-time';
import { NUMBER } from '../types/single/number';
import { STRING } from '../types/single/string';
import { FILE } from '../types/single/uploaded-file';
import type { ReadSingle, TextOptions } from '../types/type-def';
/** Use `singleReaderOf(type, options)`. */
export function singleValueReader(kind: string, options: TextOptions): ReadSingle {
  const all = [
    BIGINT,
    BOOLEAN,
    DATE,
    FILE,
    INTEGER,
    LOCAL_DATE,
    LOCAL_DATE_TIME,
    LOCAL_TIME,
    NUMBER,
    STRING,
    BigDecimal.resolve(() => STRING),
  ];
  return singleReaderOf(all.find((one) => one.kind === kind) ?? STRING, options);
}
/** Use `singleReaderOf(type, options)`. */
export function enumReader(values: readonly (string | number)[], options: TextOptions): ReadSingle {
  return singleReaderOf(enumType(values), options);
}
