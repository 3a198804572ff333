import { Code, createClient } from "@connectrpc/connect";
import { createConnectTransport } from "@connectrpc/connect-web";
import { expect } from "@playwright/test";
import { ShopFloorService } from "../gen/rejig/v1/shop_floor_pb";
import { test } from "./plant";

for (const useBinaryFormat of [false, true]) {
  test(`the stock client calls and watches in ${useBinaryFormat ? "binary" : "JSON"}`, async ({
    plant,
  }) => {
    const api = createClient(
      ShopFloorService,
      createConnectTransport({ baseUrl: `http://${plant.http}`, useBinaryFormat }),
    );
    await api.putProduct({ product: { id: "p", parts: [{ id: "铆钉" }] } });
    const created = await api.createOrder({ order: { id: "o", productId: "p", stationId: "s" } });
    expect(created.floorRevision).toBe(2n);
    await expect(api.getPlan({ orderId: "none" })).rejects.toMatchObject({ code: Code.NotFound });
    const watch = (orderId: string) => api.watchPlans({ orderId })[Symbol.asyncIterator]();
    await expect(watch("none").next()).rejects.toMatchObject({ code: Code.NotFound });

    const plans = watch("o");
    expect(await plans.next()).toMatchObject({ value: { plan: { steps: [{ partId: "铆钉" }] } } });
    plant.daemon?.kill("SIGTERM");
    const readOn = async () => {
      while (!(await plans.next()).done);
    };
    await expect(readOn()).rejects.toMatchObject({
      code: Code.Unavailable,
      rawMessage: "the daemon is stopping",
    });
  });
}
