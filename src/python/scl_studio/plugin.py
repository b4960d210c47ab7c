"""The pytest plug-in: the fixtures `target` and `boards`."""

from pathlib import Path
from typing import Callable, Iterator, List, Optional, TypeVar, cast

import pytest

from .api import Target
from .bench import Board, Boards, boards_of
from .errors import Error
from .units import Units

BOARDS = pytest.StashKey[Boards]()
LISTED = pytest.StashKey[List[Board]]()

OPTIONS = {
    "database": "The .sidb file of the IM; NAME=FILE for one board",
    "device": "TCP:host:port or SERIAL:path:baud; NAME=DEVICE for each of "
              "several boards",
    "timeout": "The seconds of silence that fail a call; 10 by default",
    "reset": "When pytest_scl_reset runs again: crash (the default) or always",
    "trace": "Whether a failure shows the trace: yes (the default) or no",
    "units": "Whether the target's test units run too: yes or no. By default "
             "they do unless files are named",
}
CHOICES = {"reset": ("crash", "always"), "trace": ("yes", "no"),
           "units": ("yes", "no")}

Hook = TypeVar("Hook")


def _hook(**options: bool) -> Callable[[Hook], Hook]:
    """An older pluggy's own decorator has no types."""
    marker = cast(Callable[..., Callable[[Hook], Hook]], pytest.hookimpl)
    return marker(**options)


class Hooks:
    def pytest_scl_reset(self, board: Board, reason: str) -> None:
        """Reset or flash a board, and return once it can be connected to.

        `reason` is `start`, `crash`, `test` or `asked`.
        """


def pytest_addhooks(pluginmanager: pytest.PytestPluginManager) -> None:
    pluginmanager.add_hookspecs(Hooks)


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("scl", "SCL Studio")
    for name, text in OPTIONS.items():
        group.addoption(f"--scl-{name}", action="append", help=text)
        parser.addini(f"scl_{name}", text, type="linelist")


def _given(config: pytest.Config, name: str) -> List[str]:
    values = config.getoption(f"scl_{name}") or config.getini(f"scl_{name}")
    return cast(List[str], values)


def _setting(config: pytest.Config, name: str) -> Optional[str]:
    value = next(reversed(_given(config, name)), None)
    if value is not None and value not in CHOICES.get(name, [value]):
        raise ValueError(f"--scl-{name} takes {' or '.join(CHOICES[name])}, "
                         f"not {value!r}.")
    return value


def pytest_configure(config: pytest.Config) -> None:
    for marker in ("scl_reset: reset the boards before this test",
                   "scl_unit: a test that runs on the target"):
        config.addinivalue_line("markers", marker)
    try:
        listed = boards_of(_given(config, "database"),
                           _given(config, "device"))
        settings = {name: _setting(config, name) for name in OPTIONS}
        timeout = float(settings["timeout"]) if settings["timeout"] else None
    except (Error, ValueError) as error:
        raise pytest.UsageError(str(error))
    typed = config.getoption("scl_database") or not config.inipath
    base = config.invocation_params.dir if typed else config.rootpath
    for board in listed:
        board.database = str(base / board.database)
    boards = Boards(listed, timeout, settings["trace"] != "no",
                    lambda board, reason: config.hook.pytest_scl_reset(
                        board=board, reason=reason))
    config.stash[BOARDS], config.stash[LISTED] = boards, listed
    config.add_cleanup(boards._close)


@pytest.fixture
def boards(pytestconfig: pytest.Config) -> Boards:
    """The boards that --scl-device names: `boards.left`, `boards["left"]`."""
    return pytestconfig.stash[BOARDS]


@pytest.fixture
def target(boards: Boards) -> Target:
    """The board with no name, or else the first."""
    return boards._first()


def _units(parent: pytest.Collector, board: Board, label: str) -> Units:
    path = Path(board.database)
    units = cast(Units, Units.from_parent(parent, path=path, nodeid=label))
    units.board, units.boards = board, parent.config.stash[BOARDS]
    return units


def pytest_collect_file(file_path: Path,
                        parent: pytest.Collector) -> Optional[Units]:
    if file_path.suffix == ".sidb" and parent.session.isinitpath(file_path):
        for board in parent.config.stash[LISTED]:
            if Path(board.database).resolve() == file_path.resolve():
                return _units(parent, board, file_path.name)
    return None


@_hook(tryfirst=True)
def pytest_collection_modifyitems(session: pytest.Session,
                                  config: pytest.Config,
                                  items: List[pytest.Item]) -> None:
    start = config.invocation_params.dir
    names_files = not all((start / each).is_dir() for each in config.args)
    wanted = _setting(config, "units") or ("no" if names_files else "yes")
    listed = config.stash[LISTED]
    for board in listed if wanted == "yes" else ():
        name = Path(board.database).name
        label = f"{name}[{board.name}]" if len(listed) > 1 else name
        if not any(item.nodeid.startswith(f"{label}::") for item in items):
            items.extend(session.genitems(_units(session, board, label)))


@_hook(tryfirst=True)
def pytest_runtest_setup(item: pytest.Item) -> None:
    always = _setting(item.config, "reset") == "always"
    if always or item.get_closest_marker("scl_reset"):
        item.config.stash[BOARDS]._reset_all_next("test")


@_hook(trylast=True)
def pytest_runtest_call(item: pytest.Item) -> None:
    item.config.stash[BOARDS]._check_handlers()


@_hook(hookwrapper=True)
def pytest_runtest_makereport(item: pytest.Item,
                              call: "pytest.CallInfo[None]") -> Iterator[None]:
    skip = pytest.skip.Exception
    if call.excinfo and not call.excinfo.errisinstance(skip):
        for title, text in item.config.stash[BOARDS]._sections():
            item.add_report_section(call.when, title, text)
    yield


@_hook(hookwrapper=True)
def pytest_runtest_teardown(item: pytest.Item) -> Iterator[None]:
    yield
    item.config.stash[BOARDS]._end_test()
