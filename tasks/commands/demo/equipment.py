"""The demo plant as it truly is: its machines, how their parts wear, and how they back each other up."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Route:
    """A measurement that shows a part's fault growing before it fails."""

    parameter: str
    every_days: int
    normal: float
    alarm: float
    failure: float
    warning_days: float
    """Typical time from the alarm to the failure."""
    noise: float


@dataclass(frozen=True)
class Part:
    """A component with a Weibull life, in running hours."""

    name: str
    shape: float
    scale: float
    parts_cost: float
    repair_hours: float
    symptoms: tuple[tuple[str, str], ...]
    """Each failure mode, with the text of its breakdown order."""
    renewal_texts: tuple[str, ...]
    interval: float | None = None
    """The age at which the plant replaces it today."""
    route: Route | None = None


@dataclass(frozen=True)
class Machine:
    asset_id: str
    asset_class: str
    description: str
    location: str
    criticality: str
    downtime_cost_per_hour: float
    duty: float
    """Share of the time that it runs."""

    @property
    def medium(self) -> str:
        """What a pump moves. The register has it as a column of its own."""
        if self.asset_class != "pump":
            return ""
        return "abrasive" if self.description.startswith(_ABRASIVE) else "clean"


VIBRATION = Route("vibration", every_days=28, normal=2.4, alarm=7.1, failure=18, warning_days=85, noise=0.07)
INSULATION = Route("polarization_index", every_days=56, normal=5.6, alarm=4, failure=1, warning_days=150, noise=0.04)
OIL = Route("oil_iron", every_days=42, normal=28, alarm=100, failure=350, warning_days=130, noise=0.1)

_BEARING_SYMPTOMS = (
    ("fatigue", "Bearing collapsed, replaced"),
    ("fatigue", "Brg noisy and rough - replace bearing"),
    ("lubrication", "Tripped, bearing seized"),
)
_BEARING_RENEWALS = ("Replace bearings", "Renew bearing set", "C/O bearings")

PARTS: dict[str, tuple[Part, ...]] = {
    "pump": (
        Part(
            "seal",
            *(2.6, 11_000, 620, 14),
            (("face wear", "Mech seal leaking, replace"), ("face wear", "Seal blown"), ("dry running", "Seal failed")),
            ("Replace mechanical seal", "Renew mech seal", "Change out seal"),
            interval=12_000,
        ),
        Part("bearing", 1.9, 30_000, 480, 16, _BEARING_SYMPTOMS, _BEARING_RENEWALS, route=VIBRATION),
        Part(
            "impeller",
            *(3.4, 44_000, 2_300, 30),
            (("erosion", "Low flow, impeller worn out"), ("erosion", "Impeller eroded - replaced")),
            ("Replace impeller",),
        ),
    ),
    "motor": (
        Part("bearing", 2.1, 36_000, 350, 12, _BEARING_SYMPTOMS, _BEARING_RENEWALS, route=VIBRATION),
        Part(
            "winding",
            *(1.0, 95_000, 4_200, 60),
            (("insulation", "Earth fault, winding burnt out"), ("insulation", "Tripped - winding shorted")),
            ("Replace winding",),
            route=INSULATION,
        ),
    ),
    "fan": (
        Part(
            "belt",
            *(3.2, 9_500, 140, 5),
            (("wear", "V-belt snapped"), ("wear", "No air flow, belts broken")),
            ("Replace drive belts", "Change belts"),
            interval=3_000,
        ),
        Part("bearing", 0.9, 33_000, 420, 12, _BEARING_SYMPTOMS, _BEARING_RENEWALS, interval=16_000, route=VIBRATION),
    ),
    "gearbox": (
        Part(
            "gear",
            *(2.8, 52_000, 7_800, 72),
            (("pitting", "No drive, gear stripped"), ("pitting", "Gear broken - replaced")),
            ("Replace gear set",),
            route=OIL,
        ),
        Part(
            "seal",
            *(2.2, 21_000, 180, 8),
            (("lip wear", "Oil leak at output seal"), ("lip wear", "Seal leaking, lost oil")),
            ("Replace seals",),
            interval=10_000,
        ),
    ),
}

# Each pump is a set with the motor of the same number: (number, service, area, criticality, lost production, duties).
_PUMP_SERVICES = (
    (101, "Boiler feed", "Boiler house", "A", 900, (0.9, 0.1)),
    (102, "Condensate return", "Boiler house", "B", 300, (0.5, 0.5)),
    (201, "Cooling water", "Utilities", "A", 650, (0.66, 0.66, 0.66)),
    (202, "Raw water", "Utilities", "B", 250, (0.9, 0.1)),
    (301, "Reactor feed", "Process", "A", 1_200, (0.5, 0.5)),
    (302, "Slurry transfer", "Process", "B", 400, (0.92,)),
    (303, "Filtrate", "Process", "B", 300, (0.9,)),
    (304, "Wash water", "Process", "C", 120, (0.85,)),
    (305, "Product loading", "Process", "B", 350, (0.8,)),
    (401, "Effluent", "Water treatment", "C", 100, (0.9,)),
    (402, "Sludge", "Water treatment", "C", 80, (0.85,)),
)
_ABRASIVE = ("Slurry", "Filtrate", "Effluent", "Sludge")
_FANS = (
    ("Boiler forced draught", "Boiler house", "A", 700),
    ("Boiler induced draught", "Boiler house", "A", 700),
    *((f"Cooling tower cell {cell}", "Utilities", "B", 200) for cell in (1, 2, 3, 4)),
    *((f"Dryer {dryer} exhaust", "Process", "B", 320) for dryer in (1, 2, 3)),
    *((f"Dust extraction {line}", "Packing", "C", 90) for line in (1, 2, 3)),
)
_GEARBOXES = (
    *((f"Reactor {reactor} agitator", "Process", "A", 1_000) for reactor in (1, 2, 3)),
    *((f"Dryer {dryer} drum", "Process", "B", 450) for dryer in (1, 2, 3)),
    *((f"Conveyor {belt}", "Packing", "C", 150) for belt in (1, 2, 3, 4)),
)

# Faults that are growing today: the days since each passed its alarm, and the days left until it fails.
OPEN_FAULTS = {
    ("G-601", "gear"): (112, 16),
    ("P-101A", "bearing"): (66, 14),
    ("P-101B", "bearing"): (33, 75),
    ("M-302", "winding"): (70, 90),
    ("F-507", "bearing"): (58, 24),
    ("P-202A", "bearing"): (62, 20),
}

# One bearing fits both fans and motors, and the last part has never failed.
STOCK = """\
part_number,component,asset_class,quantity_per_job,unit_cost,lead_time_days,on_hand,on_order
MS-045,seal,pump,1,620,42,3,2
BR-6312,bearing,pump,2,240,14,12,0
IM-250,impeller,pump,1,2300,84,4,0
BR-6309,bearing,motor,2,190,14,6,0
BR-6309,bearing,fan,2,190,14,6,0
ST-160,winding,motor,1,4200,56,1,1
VB-SPB,belt,fan,4,35,7,60,0
GS-400,gear,gearbox,1,7800,120,2,1
LS-090,seal,gearbox,2,90,10,4,4
SH-400,output shaft,gearbox,1,9500,150,0,0
"""

SYSTEMS = """\
system_id,member,structure,required,crews,priority,downtime_cost_per_hour
Boiler feed,Feed set A,standby,1,1,1,900
Boiler feed,Feed set B,standby,1,1,2,900
Feed set A,P-101A,series,,,,
Feed set A,M-101A,series,,,,
Feed set B,P-101B,series,,,,
Feed set B,M-101B,series,,,,
Condensate return,P-102A,alternating,1,,,300
Condensate return,P-102B,alternating,1,,,300
Cooling water,P-201A,parallel,2,1,,650
Cooling water,P-201B,parallel,2,1,,650
Cooling water,P-201C,parallel,2,1,,650
Raw water,P-202A,standby,1,,1,250
Raw water,P-202B,standby,1,,2,250
Reactor feed,P-301A,alternating,1,,,1200
Reactor feed,P-301B,alternating,1,,,1200
Reactor 1,Reactor feed,series,,,,1000
Reactor 1,M-601,series,,,,1000
Reactor 1,G-601,series,,,,1000
"""


def machines() -> list[Machine]:
    """Every asset of the plant."""
    plant = []
    for number, service, area, criticality, lost, duties in _PUMP_SERVICES:
        for letter, duty in zip("ABC" if len(duties) > 1 else [""], duties, strict=False):
            name = f"{service} pump {letter}".strip()
            plant.append(Machine(f"P-{number}{letter}", "pump", name, area, criticality, lost, duty))
            plant.append(Machine(f"M-{number}{letter}", "motor", f"{name} motor", area, criticality, lost, duty))
    for kind, first, duty, rows in (("fan", 501, 0.93, _FANS), ("gearbox", 601, 0.88, _GEARBOXES)):
        for number, (service, area, criticality, lost) in enumerate(rows, first):
            name = f"{service} {kind}"
            plant.append(Machine(f"{kind[0].upper()}-{number}", kind, name, area, criticality, lost, duty))
            plant.append(Machine(f"M-{number}", "motor", f"{name} motor", area, criticality, lost, duty))
    return plant
