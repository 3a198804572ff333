"""What an MES does with Rejig, on stock grpcio. docs/mes.md says how to run it."""

import os
import sys
import time
import uuid
from pathlib import Path
from typing import Any, Callable

import grpc
from google.protobuf import json_format
from rejig.v1 import order_calls_pb2, plan_calls_pb2, product_calls_pb2
from rejig.v1 import resource_calls_pb2, resource_status_pb2, shop_floor_pb2_grpc, step_calls_pb2

TOKEN = os.environ.get("REJIG_TOKEN")
METADATA = [("authorization", f"Bearer {TOKEN}")] if TOKEN else []


def change(call: Callable[..., Any], request: Any) -> Any:
    """Sends a change, and again if need be. Its request id makes it count once."""
    request.request_id = str(uuid.uuid4())
    request.actor = "mes"
    give_up = time.monotonic() + 20
    while True:
        try:
            return call(request, metadata=METADATA, timeout=10)
        except grpc.RpcError as error:
            unanswered = (grpc.StatusCode.UNAVAILABLE, grpc.StatusCode.DEADLINE_EXCEEDED)
            if error.code() not in unanswered or time.monotonic() > give_up:
                raise
            time.sleep(0.5)


def settled_plan(floor: Any, order_id: str) -> Any:
    """Waits for the final plan that covers every change accepted so far."""
    due = floor.GetPlan(plan_calls_pb2.GetPlanRequest(order_id=order_id), metadata=METADATA)
    watch = plan_calls_pb2.WatchPlansRequest(order_id=order_id)
    stream = floor.WatchPlans(watch, metadata=METADATA, timeout=60)
    for news in stream:
        if news.plan.settled and news.plan.floor_revision >= due.due_floor_revision:
            stream.cancel()
            return news.plan


def main(model: str, order_id: str, resource_id: str) -> None:
    channel = grpc.insecure_channel(
        os.environ.get("REJIG_SERVER", "127.0.0.1:50051"),
        [("grpc.max_receive_message_length", -1), ("grpc.enable_http_proxy", 0)],
    )
    floor = shop_floor_pb2_grpc.ShopFloorServiceStub(channel)

    put = product_calls_pb2.PutProductRequest()
    json_format.Parse(Path(model).read_text(encoding="utf-8-sig"), put.product)
    change(floor.PutProduct, put)
    order = {"id": order_id, "product_id": put.product.id, "station_id": "bay-1"}
    change(floor.CreateOrder, order_calls_pb2.CreateOrderRequest(order=order))

    first = settled_plan(floor, order_id).steps[0].part_id
    change(floor.CompleteStep, step_calls_pb2.CompleteStepRequest(order_id=order_id, part_id=first))
    down = {"resource_id": resource_id, "availability": resource_status_pb2.AVAILABILITY_DOWN}
    change(floor.ReportResources, resource_calls_pb2.ReportResourcesRequest(statuses=[down]))

    plan = settled_plan(floor, order_id)
    print(" ".join(step.part_id for step in plan.steps))
    print(f"{plan.score.workable_steps} workable steps")


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit("usage: mes_example.py MODEL ORDER RESOURCE")
    try:
        main(*sys.argv[1:])
    except grpc.RpcError as refusal:
        sys.exit(f"{refusal.code().name}: {refusal.details()}")
