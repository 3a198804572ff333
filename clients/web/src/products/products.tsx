import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Product } from "#v1/product";
import type { ImportProductResponse } from "#v1/product_calls";
import { api, loadProducts, newRequestId, promptly } from "../shared/api";
import { Frame } from "../shared/frame";
import { useAction, usePolled } from "../shared/hooks";
import { nameOf } from "../shared/names";
import { ActionError, Notice, Panel } from "../shared/widgets";
import { dotted, t } from "../text/text";
import { Graph } from "./graph";
import { ReadingOptions } from "./options";
import { OrderForm } from "./order_form";
import { Preview } from "./preview";
import { useReading } from "./reading";
import { Sequence } from "./sequence";
import { Faults, Findings, Upload } from "./upload";

type Shown = { product?: Product } & (
  { saved: true; upload?: ImportProductResponse } | { saved: false; upload: ImportProductResponse }
);

async function save({ product, resources }: ImportProductResponse): Promise<void> {
  if (product?.parts.length)
    await api.putProduct({ product, requestId: newRequestId(), actor: "products" });
  for (const resource of resources)
    await api.putResource({ resource, requestId: newRequestId(), actor: "products" }, promptly);
}

export function Products(): JSX.Element {
  const [products, reload] = usePolled(loadProducts, 5000);
  const [shown, setShown] = useState<Shown>();
  const action = useAction(reload);
  const reading = useReading((read) =>
    setShown({ product: read.product, upload: read, saved: false }),
  );
  const { product, upload } = shown ?? {};
  const isSound = !upload?.faults.length;
  const show = (productId: string): void =>
    action.run(async () =>
      setShown({ product: (await api.getProduct({ productId })).product, saved: true }),
    );

  return (
    <Frame title={t.products}>
      <div class="notices sticky">
        <ActionError action={action} />
        {reading.error && <Notice tone="error">{reading.error}</Notice>}
      </div>
      <div class="products">
        <div class="stack">
          <Upload reading={reading} />
          <Panel title={t.products}>
            {!products?.length && <p class="empty">{products ? t.noProducts : t.loading}</p>}
            {products?.map((summary) => (
              <button
                key={summary.id}
                class="product"
                aria-pressed={shown?.saved === true && summary.id === product?.id}
                onClick={() => show(summary.id)}
              >
                {nameOf(summary)}
                <span class="small">
                  {dotted(t.steps(summary.totalSteps), t.revision(Number(summary.revision)))}
                </span>
              </button>
            ))}
          </Panel>
        </div>
        {shown && (
          <div class="stack">
            <Panel
              title={nameOf(product) || t.newProduct}
              aside={
                isSound && (
                  <>
                    <span class="small" role="status">
                      {shown.saved ? t.saved : t.notSaved}
                    </span>
                    {!shown.saved && (
                      <button
                        class="primary"
                        disabled={action.busy || reading.busy || !!reading.error}
                        onClick={() =>
                          action.run(() =>
                            save(shown.upload).then(() => setShown({ ...shown, saved: true })),
                          )
                        }
                      >
                        {t.save}
                      </button>
                    )}
                  </>
                )
              }
            >
              {!shown.saved && (
                <>
                  <Faults faults={shown.upload.faults} />
                  <Preview reading={reading} upload={shown.upload} />
                  {reading.hasSheets && <ReadingOptions key={reading.uploads} reading={reading} />}
                  <Findings upload={shown.upload} />
                </>
              )}
              {shown.saved && product?.parts.length ? (
                <OrderForm key={product.id} productId={product.id} />
              ) : null}
            </Panel>
            {isSound && product?.parts.length ? (
              <>
                <Graph product={product} />
                <Sequence product={product} />
              </>
            ) : null}
          </div>
        )}
      </div>
    </Frame>
  );
}
