export { warnOfForeignRules as warnOfClassValidator } from './foreign-rules';
