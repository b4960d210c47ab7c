"""One function's arguments and results, as a caller and a fake see them."""

import inspect
from typing import Callable, List, Mapping, Optional, Sequence

from .errors import Refusal
from .forms import Forms, Labeller, to_json
from .lasting import mark
from .names import OF_RESULT, spellings
from .shapes import Record, record, records, whole
from .values import Reference, Result


class Interface:
    def __init__(self, described: Record, forms: Forms) -> None:
        parameters = records(described["parameters"])
        self.name = str(described["name"])
        self.kind = str(described["kind"])
        self.tests = records(described.get("tests", []))
        self.types = {str(each["name"]): whole(each["type"])
                      for each in parameters}
        self.inputs = [str(each["name"]) for each in parameters
                       if each["input"]]
        self.outputs = [str(each["name"]) for each in parameters
                        if each["output"]]
        self.returns: Optional[int] = (
            whole(described["returns"]) if "returns" in described else None)
        self._is_variadic = "variadic" in described
        self._forms = forms
        self._shared = {name for name, form in self.types.items()
                        if forms.is_shared(form)}
        self._names = {ours: name for name, ours in
                       spellings(self.types).items()}

    def command(self, args: Sequence[object], named: Mapping[str, object],
                label_of: Labeller) -> Record:
        """By position come the inputs, or else all, as in C."""
        order = self.inputs
        if len(args) == len(self.types) and not self._is_variadic:
            order = list(self.types)
        given = dict(zip(order, args))
        if len(args) > len(order):
            if not self._is_variadic:
                raise Refusal(f"'{self.name}' takes ({', '.join(order)}), "
                              f"not {len(args)} arguments.", self.name)
            given["..."] = args[len(order):]
        for ours, value in named.items():
            name = self._names.get(ours, ours)
            if name in given:
                raise Refusal(f"'{name}' is given twice.", name)
            given[name] = value
        return {name: to_json(value, name, label_of, name in self._shared)
                for name, value in given.items()}

    def result(self, reply: Record) -> object:
        values = self.values(record(reply["out"])) if self.outputs else {}
        values["return"] = self._forms.from_json(reply["return"], self.returns)
        objects = record(reply.get("objects", {}))
        mark(values, objects)
        if not self.outputs:
            return values["return"]
        result = Result(values["return"],
                        **{name: values.get(name) for name in self.outputs})
        result.objects = {field: Reference(str(record(place)["@"]))
                          for field, place in objects.items()}
        return result

    def values(self, given: Record) -> Record:
        return {name: self._forms.from_json(value, self.types[name])
                for name, value in given.items()}

    def arguments_for(self, handler: Callable[..., object],
                      values: Record) -> List[object]:
        """The inputs, unless it wants every parameter."""
        inputs = [values.get(name) for name in self.inputs]
        if len(inputs) < len(self.types):
            try:
                inspect.signature(handler).bind(*inputs)
            except TypeError:
                return [values.get(name) for name in self.types]
            except ValueError:
                pass
        return inputs

    def answer(self, given: object, label_of: Labeller) -> Record:
        outs: Record = {}
        if isinstance(given, Result):
            names = {ours: name for name, ours in
                     spellings(self.outputs, OF_RESULT).items()}
            for ours, value in given._scl_outputs.items():
                name = names.get(ours, ours)
                outs[name] = to_json(value, name, label_of, False)
            given = given.value
        if self.returns is None:
            return {"out": outs}
        is_shared = self._forms.is_shared(self.returns)
        return {"return": to_json(given, "return", label_of, is_shared),
                "out": outs}
