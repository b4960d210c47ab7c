"""The target's own test units, as pytest's items."""

from types import SimpleNamespace
from typing import Iterable, Iterator, Optional, Tuple

import pytest

from .bench import Board, Boards
from .session import Session


class UnitFailure(Exception):
    pass


def _lines(remarks: Iterable[SimpleNamespace]) -> Iterator[str]:
    for each in remarks:
        place = f"{each.file}:{each.line}: " if each.file else ""
        yield f"{place}{each.level}: {each.text}"


class Units(pytest.File):
    """A database, on one board."""

    board: Board
    boards: Boards

    def collect(self) -> Iterator["Unit"]:
        session = Session([f"--database={self.path}",
                           f"--device={self.board.device}"])
        session.child.close()
        for name, interface in session.interfaces.items():
            if interface.kind == "unit":
                unit = Unit.from_parent(self, name=name)
                unit.units = self
                unit.tests = [str(each["name"]) for each in interface.tests]
                yield unit


class Unit(pytest.Collector):
    """The target runs a unit as a whole, so its first test runs them all."""

    units: Units
    tests: Iterable[str]
    result: Optional[SimpleNamespace] = None

    def collect(self) -> Iterator["UnitTest"]:
        for index, name in enumerate(self.tests):
            test = UnitTest.from_parent(self, name=name)
            test.unit, test.index = self, index
            test.add_marker("scl_unit")
            yield test

    def run(self) -> SimpleNamespace:
        if self.result is None:
            target = self.units.boards[self.units.board.name]
            self.result = target.run_unit(self.name)
        return self.result


class UnitTest(pytest.Item):
    unit: Unit
    index: int

    def runtest(self) -> None:
        result = self.unit.run()
        test = result.tests[self.index]
        lines = [*_lines(result.remarks), *_lines(test.remarks)]
        is_last = self.index == len(result.tests) - 1
        if result.error and (is_last or test.status != "passed"):
            lines.append(f"The unit did not run to its end: {result.error}.")
        elif test.status in ("passed", "not in use") and not any(
                each.level == "failure" for each in result.remarks):
            self.add_report_section("call", "remarks", "\n".join(lines))
            if test.status == "not in use":
                pytest.skip("The target did not run it.")
            return
        raise UnitFailure("\n".join(lines) or f"It is {test.status}.")

    def repr_failure(self, excinfo: "pytest.ExceptionInfo[BaseException]",
                     style: object = None) -> str:
        is_ours = isinstance(excinfo.value, UnitFailure)
        return str(excinfo.value) if is_ours else excinfo.exconly()

    def reportinfo(self) -> Tuple[str, int, str]:
        return str(self.path), 0, f"{self.unit.name}.{self.name}"
