"""Random small roster problems over every feature of the format."""

from datetime import date, timedelta

WEEKDAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
STARTS = [
    date(2027, 1, 4),
    date(2027, 1, 30),
    date(2027, 3, 26),
    date(2027, 10, 29),
]  # two meet a clock change
FIXED = [
    {"id": "E", "start": "06:00", "end": "14:00"},
    {"id": "L", "start": "14:00", "end": "22:00"},
    {"id": "N", "start": "22:00", "end": "06:00"},
    {
        "id": "D",
        "start": "09:00",
        "end": "17:30",
        "breaks": [{"minutes": 30, "earliest": 180, "latest": 195}],
    },
    {"id": "G", "start": "08:00", "end": "08:00"},
]
FLEXIBLE = [
    {"id": "F", "from": "08:00", "to": "16:00", "hours": [4, 8], "step_minutes": 240},
    {"id": "F", "from": "20:00", "to": "04:00", "hours": [4, 4], "step_minutes": 240},
]
PERSONAL = ["total", "total", "total", "run", "run", "rest", "weekly_rest", "sequence", "compare", "off_if"]
JOINT = ["fair", "apart", "accompanied"]
NEED_CLOCKS = ["rest", "weekly_rest", "apart"]


def draw_problem(random, people=2, days=3, shifts=2, rotating=False):
    """A document. It is always valid, and feasible about two times in three."""
    return _Draw(random, people, days, shifts, rotating).problem()


class _Draw:
    def __init__(self, random, people, days, shifts, rotating):
        self.random, self.days, self.rotating = random, days, rotating
        self.start = random.choice(STARTS) + timedelta(days=random.choice([0, 0, 1, 2, 3, 5]))
        self.ids = [chr(ord("a") + i) for i in range(people)]
        self.clocks = self.chance(0.9)
        if self.clocks:
            self.shifts = random.sample([*FIXED, *FIXED[:3], random.choice(FLEXIBLE)], shifts)
            self.shifts = list({shift["id"]: dict(shift) for shift in self.shifts}.values())
        else:
            self.shifts = [{"id": f"S{i}", "minutes": random.choice([240, 480])} for i in range(shifts)]
        self.shift_ids = [shift["id"] for shift in self.shifts]
        self.roles = ["x", "y"] if self.chance(0.3) else []

    def chance(self, share):
        return self.random.random() < share

    def maybe(self, share, **fields):
        return fields if self.chance(share) else {}

    def some(self, items):
        return self.random.sample(items, self.random.randint(1, len(items)))

    def date(self, day):
        return (self.start + timedelta(days=day)).isoformat()

    def some_days(self):
        return (
            self.some(WEEKDAYS) if self.chance(0.5) else self.some([self.date(d) for d in range(self.days)])
        )

    def cost(self, share=0.6):
        return self.maybe(share, cost=self.random.choice([0, 1, 3, 7.5, 20]))

    def problem(self):
        random = self.random
        horizon = {"start": self.date(0), "days": self.days}
        horizon |= {"rotating": True} if self.rotating else self.maybe(0.25, cyclic=True)
        for shift in self.shifts:
            shift |= self.maybe(0.1, days=self.some(WEEKDAYS))
        employees = [self.employee(one) for one in self.ids]
        self.roles = sorted({role for person in employees for role in person.get("roles", [])})
        return (
            {"kind": "roster", "horizon": horizon, "employees": employees, "shifts": self.shifts}
            | self.maybe(0.4, timezone="Europe/Berlin")
            | self.maybe(0.4, week_starts=random.choice(WEEKDAYS))
            | self.maybe(0.2, weekend=random.choice([["fri", "sat"], ["fri", "sat", "sun"], ["sun"]]))
            | {"demand": [self.demand() for _ in range(random.randint(1, 3))]}
            | {"rules": [self.rule() for _ in range(random.randint(1, 3))]}
            | {"requests": [self.request() for _ in range(random.randint(0, 2))]}
            | self.maybe(0.25, premiums=[self.premium() for _ in range(random.randint(1, 2))])
            | self.maybe(0.5 * (len(horizon) == 2), history=self.entries(range(-random.randint(1, 6), 0)))
            | self.maybe(0.2, published=self.published(employees))
        )

    def employee(self, one):
        random = self.random
        return (
            {"id": one}
            | ({"roles": self.some(self.roles)} if self.roles else {})
            | self.maybe(0.5, hourly_rate=random.choice([0.25, 0.5, 1]))
            | self.maybe(0.2, fte=random.choice([0.5, 0.8]))
            | self.maybe(0.25, max_shifts_per_day=2)
            | self.maybe(
                0.2 * (not self.rotating), optional=True, hire_cost=random.choice([0, 9]), idle_cost=2
            )
        )

    def demand(self):
        random = self.random
        forms = [
            {"need": random.choice([0, 1, 1, 2])},
            {"shift": random.choice(self.shift_ids), "need": 1},
        ] * 2
        if self.clocks:
            opens, closes = random.choice([("08:00", "13:00"), ("20:00", "03:00"), ("12:00", "12:00")])
            curve = [random.randint(0, 2) for _ in range(3)]
            forms += [
                {"from": opens, "to": closes, "need": 1},
                {"from": opens, "step_minutes": 150, "curve": curve},
            ]
        return (
            random.choice(forms)
            | self.maybe(0.8, under_cost=random.choice([2, 10, 30]))
            | self.maybe(0.2, over_cost=random.choice([1, 4]))
            | self.maybe(0.1, exact=True)
            | self.maybe(0.3, days=self.some_days())
            | self.maybe(0.1, who=self.some(self.ids))
            | (self.maybe(0.6, role=random.choice(self.roles)) if self.roles else {})
        )

    def request(self):
        random = self.random
        request = {"employee": random.choice(self.ids), "want": "off"} | self.cost()
        request |= self.maybe(0.3, shifts=self.some(self.shift_ids))
        day = random.randrange(self.days)
        if self.clocks and self.chance(0.25):
            return request | {"from": f"{self.date(day)}T03:00", "to": f"{self.date(day)}T15:30"}
        request["days"] = [self.date(day)] if self.chance(0.7) else self.some_days()
        if self.chance(0.4):
            return request | {"want": "work"}
        return request | self.maybe(0.5 * ("cost" not in request), credit_hours=8)

    def premium(self):
        return (
            {"pay_factor": self.random.choice([1.25, 2])}
            | self.maybe(0.5, days=self.some(WEEKDAYS))
            | self.maybe(0.3, shifts=self.some(self.shift_ids))
            | self.maybe(0.5 * self.clocks, **{"from": "12:10", "to": "01:00"})
        )

    def entries(self, days):
        return [
            {"employee": one, "date": self.date(day), "shift": shift["id"]}
            | (
                {"start": shift["from"], "end": "12:00" if shift["from"] == "08:00" else "00:00"}
                if "from" in shift
                else {}
            )
            for one in self.ids
            for day in days
            for shift in [self.random.choice(self.shifts)]
            if self.chance(0.6)
        ]

    def published(self, employees):
        roles = {person["id"]: person.get("roles", [None]) for person in employees}
        entries = [
            e | {"role": self.random.choice(roles[e["employee"]])} for e in self.entries(range(self.days))
        ]
        published = {"assignments": entries, "change_cost": self.random.choice([1, 6])}
        return published | self.maybe(0.2, frozen_before=self.date(1))

    def rule(self):
        kinds = PERSONAL + JOINT * (len(self.ids) > 1)
        kind = self.random.choice([kind for kind in kinds if self.clocks or kind not in NEED_CLOCKS])
        rule = {"rule": kind} | self.maybe(0.3, who=self.some(self.ids)) | getattr(self, kind)()
        return rule if "pay_factor" in rule else rule | self.cost()

    def measure(self):
        of = self.random.choice(["shifts", "hours", "hours", "minutes", "days", "weekends"])
        return (
            {"of": of}
            | self.maybe(0.25, shifts=self.some(self.shift_ids))
            | self.maybe(0.15, days=self.some_days())
        )

    def limits(self, least, most, unit=1):
        low, high = sorted(self.random.randint(least, most) * unit for _ in range(2))
        return self.random.choice([{"min": low}, {"max": high}, {"max": high}, {"min": low, "max": high}])

    def total(self):
        rule, random = self.measure(), self.random
        unit = {"hours": 7, "minutes": 450}.get(rule["of"], 1)
        periods = [
            {},
            {"per": "day"},
            {"per": "week"},
            {"per": "month"},
            {"window_days": random.randint(2, 8)},
        ]
        rule |= random.choice(periods)
        most = 1 if rule["of"] == "weekends" or rule.get("per") == "day" else max(self.days * 2 // 3, 2)
        rule |= self.limits(0, most, unit)
        timed = unit > 1
        return (
            rule
            | self.maybe(0.3 * (timed and self.clocks), split_at_midnight=True)
            | self.maybe(0.25 * (timed and "max" in rule), pay_factor=1.5)
        )

    def run(self):
        of = self.random.choice(["work", "off"])
        return {"of": of} | self.limits(1, 4) | self.maybe(0.3, shifts=self.some(self.shift_ids))

    def rest(self):
        return (
            {"hours": self.random.choice([8, 11, 16, 17, 41])}
            | self.maybe(0.3, after=self.some(self.shift_ids))
            | self.maybe(0.3, before=self.some(self.shift_ids))
            | self.maybe(0.25, same_day=False)
        )

    def weekly_rest(self):
        return {"hours": self.random.choice([24, 35, 48, 70])}

    def sequence(self):
        steps = [
            self.random.choice(["work", "off", self.some(self.shift_ids)])
            for _ in range(self.random.randint(2, 3))
        ]
        return {"pattern": steps} | self.maybe(0.25, days=self.some(WEEKDAYS))

    def compare(self):
        return {"shifts": self.some(self.shift_ids), "at_most": self.some(self.shift_ids)}

    def off_if(self):
        return {"shifts": self.some(self.shift_ids), "off": self.some(WEEKDAYS)}

    def fair(self):
        return self.measure() | self.maybe(0.4, max_spread=self.random.choice([1, 8]))

    def apart(self):
        return {}

    def accompanied(self):
        return {"by": self.some(self.ids)}
