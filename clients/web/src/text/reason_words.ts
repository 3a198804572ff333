import type { ReasonKind } from "#v1/reason";

/** A reason's values, ready to be put in a sentence. Those that it lacks are empty. */
export interface ReasonValues {
  /** In English. */
  text: string;
  product: string;
  orders: string;
  parts: string;
  resources: string;
  zone: string;
  time: string;
  needed: number;
  available: number;
  percent: number;
}

export type ReasonWords = Record<ReasonKind, (values: ReasonValues) => string>;
