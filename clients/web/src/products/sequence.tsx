import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import type { Plan, Step } from "#v1/plan";
import type { Product } from "#v1/product";
import { api, explain } from "../shared/api";
import { partName } from "../shared/names";
import { LongList, Notice, Panel, TwoLines } from "../shared/widgets";
import { dotted, t } from "../text/text";

export function Sequence({ product }: { product: Product }): JSX.Element {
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
  const parts = useMemo(() => new Map(product.parts.map((part) => [part.id, part])), [product]);
  const { plan, error } = outcome?.product === product ? outcome : {};
  const row = (step: Step, index: number): JSX.Element => (
    <>
      <span class="position">{index + 1}</span>
      <TwoLines
        main={partName(parts, step.partId)}
        detail={dotted(step.tool, step.direction, step.stationId)}
      />
    </>
  );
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
        <LongList label={t.bestSequence} items={plan.steps} row={row} />
      ) : (
        !error && <p class="empty">{t.loading}</p>
      )}
    </Panel>
  );
}
