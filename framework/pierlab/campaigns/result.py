"""What every campaign's result shares."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Any, Self

import pandas as pd

from pierlab.analyses.status import STATUSES
from pierlab.description.model import Model
from pierlab.files.text import FilePath
from pierlab.results import store


@dataclass(frozen=True, eq=False, repr=False)
class CampaignResult(ABC):
    stored: store.Stored

    @property
    @abstractmethod
    def runs(self) -> pd.DataFrame:
        """A row a run, each with its `status`."""

    @property
    def model(self) -> Model:
        return self.stored.model

    @property
    def period(self) -> float:
        """The nominal model's T1, at which Sa is measured."""
        return float(self.stored.found["period"])

    @property
    def run_counts(self) -> dict[str, int]:
        return dict.fromkeys(STATUSES, 0) | {
            str(key): int(count) for key, count in self.runs["status"].value_counts().items()
        }

    def save(self, path: FilePath, overwrite: bool = False) -> None:
        store.write(self.stored, path, overwrite)

    def _with(self, **changes: Any) -> Self:
        return type(self)(replace(self.stored, **changes))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.model.name!r}, runs={self.run_counts})"
