export type { Datatype } from './datatypes/datatype.js';
export { compare } from './library/compare.js';
export { load } from './library/model.js';
export { regimes } from './library/regimes.js';
export type * from './library/types.js';
export { InputError, LimitError, type Diagnostic } from './logic/errors.js';
