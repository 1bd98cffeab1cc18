import { InputError } from '../logic/errors.js';

/** Gives an InputError the file and the line, where it has none. Other errors stay as they are. */
export function located(
  error: unknown,
  place: { readonly file?: string; readonly line?: number },
): unknown {
  if (!(error instanceof InputError)) return error;
  return new InputError(
    error.diagnostics.map((found) => ({
      ...found,
      file: found.file ?? place.file,
      line: found.line ?? place.line,
    })),
  );
}
