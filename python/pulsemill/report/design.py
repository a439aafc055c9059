"""What varies between the subjects, which of them are kept, and which is the baseline of which."""
from functools import cached_property

import numpy as np

from .database import Database, Floats, Indices, Mask


def neutral_level(axis: str) -> float | None:
    return 0.0 if axis.endswith("_sd") else 1.0 if axis.endswith("_factor") else None


def partners(keys: list[Floats], eligible: Mask) -> Indices:
    """For each subject, the position of an eligible one with the same keys, or -1."""
    group = np.zeros(len(eligible), dtype=np.int64)
    for key in keys:
        levels, level = np.unique(key, return_inverse=True)
        group = np.unique(group * len(levels) + level, return_inverse=True)[1]
    partner = np.full(len(eligible), -1)
    partner[group[eligible]] = np.flatnonzero(eligible)
    return partner[group]


class Design:
    def __init__(self, database: Database) -> None:
        self._database = database
        design = database.config.get("design") or {}
        conditions = design.get("conditions") or [{}]
        first_condition = conditions[0] if isinstance(conditions, list) else conditions
        self.labels = {name: database[name] for name in first_condition if database.has(name)}
        self.is_cohort = database.has("condition", "control_subject")
        self.has_strata = "strata" in design
        self.is_saltelli = design.get("kind") == "sensitivity"
        self.is_ageing_study = "ageing" in database.config and not self.is_cohort and not database.is_recording

        # The design factors of a table of subjects are known only as stored inputs.
        names = [*["age", "female"] * self.has_strata, *design.get("correlated", {}).get("axes", []),
                 *design.get("axes", [])]
        names = names or [name for name in database.names("input") if not name.startswith("input_")]
        others = {"condition", "control_subject", *self.labels}
        columns = ((name, database[name]) for name in names if name not in others and database.has(name))
        self.axes = {name: values for name, values in columns if len(np.unique(values)) > 1}

        self.filters = [name for name in database.names("index") if database.has(name + "_reason")]
        self.kept: Mask = np.ones(database.size, dtype=bool)
        for name in self.filters:
            self.kept &= database[name] == 1

    @cached_property
    def changes(self) -> Indices:
        """How many of each subject's design factors are off their neutral level."""
        count = np.zeros(self._database.size, dtype=np.int64)
        for name, values in self.axes.items():
            if neutral_level(name) is not None:
                count += values != neutral_level(name)
        return count

    @cached_property
    def baselines(self) -> Indices:
        """The position of the unchanged subject that shares each one's other design factors, such as age; or -1."""
        return partners([values for name, values in self.axes.items() if neutral_level(name) is None],
                        self.changes == 0)

    @cached_property
    def controls(self) -> Indices:
        """In a cohort, the position of each subject's control, or -1 if that is not done in this file."""
        subjects, wanted = self._database.subjects, self._database["control_subject"]
        position = np.minimum(np.searchsorted(subjects, wanted), len(subjects) - 1)
        return np.where(subjects[position] == wanted, position, -1)

    @cached_property
    def age_groups(self) -> dict[str, Mask]:
        """By the name of the group: each age if there are few, and otherwise the nearest of 25, 35 and so on."""
        age = self._database["age"]
        if len(np.unique(age)) > 6:
            age = np.floor(age / 10) * 10 + 5
        return {f"{level:g}": age == level for level in np.unique(age)}

    def condition_name(self, position: int) -> str:
        return ", ".join(self.artery_name(name, values[position]) or f"{name} {values[position]:g}"
                         for name, values in self.labels.items())

    @cached_property
    def artery_axes(self) -> set[str]:
        """Those that a modifier reads as the number of an artery."""
        places = (modifier.get(key, []) for modifier in (self._database.config.get("modifiers") or {}).values()
                  for key in ("segment", "segments", "beds"))
        return {word for place in places for word in (place if isinstance(place, list) else [place])}

    def artery_name(self, axis: str, level: float) -> str | None:
        return self._database.network.name_of(level) if axis in self.artery_axes else None

    @cached_property
    def groups(self) -> dict[str, Mask]:
        """Those that are never pooled, by name: the controls and the cases of a cohort, or else all."""
        if not self.is_cohort:
            return {"": np.ones(self._database.size, dtype=bool)}
        is_control = self._database["condition"] == 0
        return {name: group for name, group in [("controls", is_control), ("cases", ~is_control)] if group.any()}
