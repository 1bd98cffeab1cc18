// Every clash, and every class that can have no member, with their causes in the input.
import {
  causesShown,
  clashFacts,
  factText,
  termInWords,
  type Style,
  type TextClash,
} from '../../src/library/internal.js';
import type { Fault, Faults, Inquiry } from '../protocol.js';
import { limited, sessionOf } from './question.js';
import { counted } from './tables.js';

const FINDINGS: Readonly<Record<string, string | undefined>> = {
  consistent: 'the data has no clash',
  inconsistent: 'the data is inconsistent',
};

function causesOf(
  { causes = [], minimal, hint }: Pick<TextClash, 'causes' | 'minimal' | 'hint'>,
  style: Style,
): Pick<Fault, 'causes' | 'hint'> {
  return {
    causes: causesShown(causes, style).map((cause) => ({
      text: factText(cause, style),
      file: cause.file ?? undefined,
      line: cause.line ?? undefined,
    })),
    hint: hint ?? (minimal === false ? 'Fewer of these causes may be enough.' : undefined),
  };
}

export async function faultsOf(inquiry: Inquiry): Promise<Faults> {
  const session = await sessionOf(inquiry, inquiry.regime);
  const { style } = session;
  const decision = await session.check({ all: true, classes: true }, limited());
  const { verdict, reason, incomplete, unsatisfiable = [], ignored = [] } = decision;
  const clashes = decision.clashes?.length ? decision.clashes : [decision.clash ?? []].flat();
  const finding =
    clashes.length > 0
      ? `the data has ${counted(clashes.length, 'clash', 'clashes')}`
      : (FINDINGS[verdict] ?? 'it is unknown whether the data has a clash');
  return {
    kind: 'faults',
    summary: `Under ${inquiry.regime}, ${finding}.`,
    remarks: [
      ...(unsatisfiable.length > 0
        ? [`${counted(unsatisfiable.length, 'class', 'classes')} can have no member.`]
        : []),
      ...(reason === undefined ? [] : [`Reason: ${reason}`]),
      ...(incomplete === undefined ? [] : [`Some may be missing: ${incomplete}`]),
      ...(ignored.length > 0
        ? [`The regime leaves ${counted(ignored.length, 'axiom')} unapplied: see the warning.`]
        : []),
    ],
    faults: [
      ...clashes.map((clash) => ({
        title: `Rule ${clash.rule} finds a clash`,
        lines: clashFacts(clash, style),
        ...causesOf(clash, style),
      })),
      ...unsatisfiable.map((empty) => ({
        title: `${termInWords(empty.class, style.show)} can have no member`,
        lines: [],
        ...causesOf(empty, style),
      })),
    ],
  };
}
