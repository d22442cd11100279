"""A CMMS and the pumps behind it, simple enough to be evidently right. Each pump has one part, its seal."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta

INTERVAL = timedelta(days=120)
START = datetime(2024, 1, 1)


@dataclass
class Order:
    number: str
    pump: int
    type_code: str
    reported_at: datetime
    text: str
    key: str | None = None
    status: str = "APPR"
    started_at: datetime | None = None
    completed_at: datetime | None = None

    @property
    def is_open(self):
        return self.status in ("APPR", "INPRG")


@dataclass
class Pump:
    numbers: list[str]
    """The last is today's."""
    status: str = "OPERATING"
    readings: list[tuple[datetime, float]] = field(default_factory=list)
    faulty_since: datetime | None = None


class Cmms:
    def __init__(self):
        self.now, self.orders, self.raised = START, [], 0
        self.pumps = [Pump([f"P-{number}"]) for number in range(3)]
        for pump, age in enumerate((200, 110, 40)):
            for earlier in range(8, -1, -1):
                at = START - timedelta(days=age + 150 * earlier + 7 * (earlier % 3))
                order = self.raise_order(pump, "EM", "Seal failed - replaced")
                order.status, order.reported_at, order.completed_at = "COMP", at, at + timedelta(hours=2)

    def tick(self):
        self.now += timedelta(minutes=10)
        return self.now

    def raise_order(self, pump, type_code, text, key=None):
        self.raised += 1
        self.orders.append(Order(f"WO{self.raised}", pump, type_code, self.tick(), text, key))
        return self.orders[-1]

    def complete(self, order, at):
        order.status, order.completed_at = "COMP", at
        pump = self.pumps[order.pump]
        if pump.faulty_since and pump.faulty_since < at:
            pump.faulty_since = None

    def read(self, pump, value):
        self.pumps[pump].readings.append((self.tick(), value))

    def open_orders(self, pump=None):
        return [order for order in self.orders if order.is_open and pump in (None, order.pump)]

    def fitted_at(self, pump):
        return max(order.completed_at for order in self.orders if order.pump == pump and order.status == "COMP")

    def pump_called(self, number):
        return next(place for place, pump in enumerate(self.pumps) if number in pump.numbers)
