"""C's names as Python can spell them. The stub's generator reads this."""

import re
from typing import Collection, Dict, Iterable

KEYWORDS = """False None True and as assert async await break class continue
def del elif else except finally for from global if import in is lambda
nonlocal not or pass raise return try while with yield""".split()

OF_TARGET = """call close console constants exchange fake fetch
forget_callbacks get handler_errors history objects reconnect run_unit set
stand subscribe trace types watch""".split()

OF_RESULT = """value objects""".split()

OF_ENUM = """name value mro""".split()


def spellings(names: Iterable[str],
              taken: Collection[str] = ()) -> Dict[str, str]:
    """By C's name. One that cannot be used gets a `_` until it can."""
    listed = list(dict.fromkeys(names))
    used = {*KEYWORDS, *taken}
    spelled = {}
    for name in listed:
        word = re.sub(r"::|[^A-Za-z0-9_]", "_", name)
        if re.fullmatch(r"_.*_|_scl_.*", word):
            word = "c" + word
        while word in used or (word != name and word in listed):
            word += "_"
        used.add(word)
        spelled[name] = word
    return spelled
