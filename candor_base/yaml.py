"""YAML to plain data and back.

Every scalar is read as the text that was typed, and the field that takes it decides what it is.
So `no` stays Norwegian and the timepoint `010` stays `010`.
"""

import codecs
import io
from contextlib import suppress
from typing import Any

from ruamel.yaml import YAML, MappingNode, SequenceNode
from ruamel.yaml.composer import Composer, ComposerError
from ruamel.yaml.error import MarkedYAMLError
from ruamel.yaml.nodes import Node
from ruamel.yaml.reader import ReaderError
from ruamel.yaml.representer import SafeRepresenter

from candor_base.refusal import Fault, Refusal

MOST_BYTES = 2_000_000
MOST_VALUES = 100_000
MOST_DEPTH = 20

Place = tuple[str | int, ...]

SYNTAX_WORDS = {
    "mapping values are not allowed here": "check the indent, and quote text that holds a colon",
    "found character '\\t' that cannot start any token": "indent with spaces, not tabs",
    "but found another document": "`---` starts a second document, and a file holds only one",
}


def read_yaml(source: bytes, *, name: str) -> dict[str, Any]:
    """Read a YAML file's keys and values without validating them."""
    data = Reader(name).read(source)
    if not isinstance(data, dict):
        raise Refusal(f"{name} should be a set of `key: value` lines.")
    return data


def as_yaml(data: dict[str, Any]) -> str:
    yaml = YAML(typ="safe", pure=True)
    yaml.default_flow_style = None
    yaml.sort_base_mapping_type_on_output = False  # type: ignore[assignment]
    yaml.Representer = _KeyALine
    # Folding a quoted line, ruamel.yaml can slip a space into the text.
    yaml.width = MOST_BYTES
    yaml.indent(mapping=2, sequence=4, offset=2)
    text = io.StringIO()
    yaml.dump(data, text)
    return text.getvalue()


class _KeyALine(SafeRepresenter):
    """Writes each key on its own line, so that a translation is easy to find and change."""

    def represent_mapping(self, tag: Any, mapping: Any, flow_style: Any = None) -> MappingNode:
        return super().represent_mapping(tag, mapping, flow_style=False)


class _Counting(Composer):
    """Counts values and stops at the limit, since parsing a huge file takes most of a minute."""

    values = 0

    def compose_node(self, parent: Any, index: Any) -> Any:
        self.values += index is not None  # a key has no index
        if self.values > MOST_VALUES:
            place = self.parser.peek_event().start_mark
            raise ComposerError(problem=f"more than {MOST_VALUES:,} values", problem_mark=place)
        return super().compose_node(parent, index)


class Reader:
    """Turns YAML into plain lists, dicts and strings, and notes the line of each."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.lines: dict[Place, int] = {}

    def read(self, source: str | bytes) -> Any:
        if len(source) > MOST_BYTES:
            raise Refusal(f"{self.name} is larger than {MOST_BYTES // 1_000_000} MB.")
        text = source if isinstance(source, str) else self._decoded(source)
        yaml = YAML(typ="safe", pure=True)
        yaml.Composer = _Counting
        yaml.composer.warn_double_anchors = False
        try:
            root = yaml.compose(text)
        except MarkedYAMLError as error:
            problem = SYNTAX_WORDS.get(error.problem, error.problem)
            raise self._refusal(error.problem_mark.line + 1, problem) from None
        except ReaderError as error:
            line = text.count("\n", 0, error.position) + 1
            raise self._refusal(line, f"U+{error.character:04X} is not text") from None
        except (AssertionError, OverflowError, ValueError):
            # ruamel.yaml raises these two faults without a place.
            why = "an unknown %YAML version, or a \\U escape that stands for no character"
            raise Refusal(f"{self.name} cannot be read: it has {why}.") from None
        except RecursionError:
            raise self._refusal(1, f"nested more than {MOST_DEPTH} deep") from None
        return None if root is None else self._value(root, ())

    def _decoded(self, source: bytes) -> str:
        wide = source.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        try:
            return source.decode("utf-16" if wide else "utf-8-sig")
        except UnicodeDecodeError as error:
            line = source.count(b"\n", 0, error.start) + 1
            raise self._refusal(line, "this is not UTF-8; save the file as UTF-8") from None

    def _value(self, node: Node, place: Place) -> Any:
        line = self.lines.setdefault(place, node.start_mark.line + 1)
        if len(place) > MOST_DEPTH:
            raise self._refusal(line, f"nested more than {MOST_DEPTH} deep")
        if len(self.lines) > MOST_VALUES:
            raise self._refusal(line, f"more than {MOST_VALUES:,} values, counting aliases")
        if isinstance(node, SequenceNode):
            return [self._value(entry, (*place, n)) for n, entry in enumerate(node.value)]
        if isinstance(node, MappingNode):
            return self._mapping(node, place)
        is_null = getattr(node, "style", None) is None and node.value in ("", "~", "null")
        return None if is_null else self._storable(node.value, line)

    def _storable(self, text: str, line: int) -> str:
        """Join JSON's surrogate pairs. Refuse a lone one or a NUL: PostgreSQL cannot store them."""
        if "\0" not in text:
            with suppress(UnicodeDecodeError):
                return text.encode("utf-16", "surrogatepass").decode("utf-16")
        raise self._refusal(line, "an escape here stands for no character")

    def _mapping(self, node: MappingNode, place: Place) -> dict[str, Any]:
        mapping = {}
        for key, value in node.value:
            line = key.start_mark.line + 1
            if not isinstance(key.value, str):
                raise self._refusal(line, "a key should be one word")
            if (*place, key.value) in self.lines:
                raise self._refusal(line, f"{key.value} is given twice")
            if node.flow_style and value.value == "" and value.style is None:
                # To YAML, {label: Yes, a little} is the label Yes and an empty key, `a little`.
                raise self._refusal(line, f"{key.value} has no value; quote text with a comma")
            self.lines[*place, key.value] = line
            if (read := self._value(value, (*place, key.value))) is not None:
                mapping[key.value] = read
        return mapping

    def _refusal(self, line: int, message: str) -> Refusal:
        return Refusal(f"{self.name} cannot be read:", [Fault(f"line {line}", message)])
