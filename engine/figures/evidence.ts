// What a check is evidence of, and how checks are ordered, worded and counted wherever they are shown.
import { nearPercent, type Check } from './figure.ts';

/** Every figure is given this much room where a paper says "about". */
const ABOUT_PERCENT = 5;

/** For a check whose pass condition is the paper's own value or claim. */
export const paper = (published: string, check: Check): Check => ({
  ...check,
  published,
  evidence: 'paper',
  differs: !check.passed,
});

/** For a check against a closed form or a conservation law. */
export const theory = (check: Check, published = ''): Check => ({ ...check, published, evidence: 'theory' });

export const about = (quantity: string, computed: number, value: number): Check =>
  paper(`about ${value}`, nearPercent(quantity, computed, value, ABOUT_PERCENT));

export const isAbout = (computed: number, value: number): boolean => about('', computed, value).passed;

/**
 * For a claim that we cannot reproduce. The check holds us to our own value, so that a change is noticed, and the claim
 * is tested beside it.
 */
export const disputed = (published: string, claimHolds: boolean, check: Check): Check => ({
  ...check,
  published,
  differs: !claimHolds,
});

export type Outcome = 'agrees' | 'differs' | 'unchanged' | 'fails';

export function outcomeOf({ passed, differs, evidence }: Check): Outcome {
  if (!passed) return 'fails';
  if (differs) return 'differs';
  return evidence === 'regression' ? 'unchanged' : 'agrees';
}

const RANK = { paper: 1, measurement: 2, theory: 3, regression: 4 };
const rankOf = ({ differs, evidence }: Check): number => (differs ? 0 : RANK[evidence]);

/** Where we differ from the paper, then where we agree with it, and our own values last. */
export const ranked = (checks: readonly Check[]): Check[] => checks.toSorted((a, b) => rankOf(a) - rankOf(b));

export interface Count {
  kind: string;
  rows: number;
  text: string;
}

export function tally(checks: readonly Check[]): Count[] {
  const differing = checks.filter(({ differs }) => differs);
  const agreeing = checks.filter(({ evidence, differs }) => evidence === 'paper' && !differs).length;
  const pinned = differing.filter(({ evidence }) => evidence === 'regression').length;
  const count = (kind: string, evidence: Check['evidence'], meaning: string): Count => {
    const own = checks.filter((check) => check.evidence === evidence);
    const passing = own.filter(({ passed }) => passed).length;
    return {
      kind,
      rows: own.length,
      text: own.length > 0 ? `${passing} of ${own.length} ${meaning}` : 'none',
    };
  };
  return [
    {
      kind: 'Paper',
      rows: agreeing + differing.length,
      text: `we agree with ${agreeing} and differ from ${differing.length} of the published values and claims`,
    },
    count('Theory', 'theory', 'agree with a closed form or a conservation law'),
    count('Measurement', 'measurement', 'agree with a measurement'),
    count(
      'Regression',
      'regression',
      `match our own recomputation${pinned > 0 ? `, counting ${pinned} of the differences` : ''}`,
    ),
  ];
}
