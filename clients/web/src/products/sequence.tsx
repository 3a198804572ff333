import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Plan } from "#v1/plan";
import type { Product } from "#v1/product";
import { api, explain } from "../shared/api";
import { Notice, Panel } from "../shared/widgets";
import { t } from "../text/text";
import { Player, type PlayerProps } from "./player";

/** `solved` is the product as it first was. Pictures that it gets later change no sequence. */
export function Sequence({
  solved: product,
  ...player
}: PlayerProps & { solved: Product }): JSX.Element {
  const [outcome, setOutcome] = useState<{ product: Product; plan?: Plan; error?: string }>();
  useEffect(() => {
    const mounted = new AbortController();
    api.solveProduct({ product }, { signal: mounted.signal }).then(
      ({ plan }) => setOutcome({ product, plan }),
      (failure: unknown) => {
        if (!mounted.signal.aborted) setOutcome({ product, error: explain(failure) });
      },
    );
    return () => mounted.abort();
  }, [product]);
  const { plan, error } = outcome?.product === product ? outcome : {};
  return (
    <Panel
      title={t.bestSequence}
      aside={
        plan?.score && (
          <span>{t.cost(plan.score.cost.toLocaleString(t.locale), plan.provenOptimal)}</span>
        )
      }
    >
      {error && <Notice tone="error">{error}</Notice>}
      {plan ? (
        <Player {...player} steps={plan.steps} />
      ) : (
        !error && <p class="empty">{t.loading}</p>
      )}
    </Panel>
  );
}
