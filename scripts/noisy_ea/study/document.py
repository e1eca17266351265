"""A study file as plain data, converted and validated according to the schema.

Every value remembers its line, so that an error can point at it.
"""

import math
import re
import unicodedata
from collections.abc import Iterable
from functools import cache
from typing import Any

import yaml
from jsonschema import Draft202012Validator

from noisy_ea.model.arithmetic.formula import GREEK, VARIABLES, Formula
from noisy_ea.model.keys import MAX_N
from noisy_ea.model.problems import read_problem
from noisy_ea.model.setting import short
from noisy_ea.study.lists import check_commas, doublings, limits
from noisy_ea.study.pitfalls import swallowed_comment, unportable_part
from noisy_ea.study.text import parse_yaml
from noisy_ea.support.errors import InputError, likely_meant
from noisy_ea.support.locations import SCHEMA
from noisy_ea.support.mappings import merged

Keys = tuple[str, ...]
Schema = dict[str, Any]

TRUTH = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
NULLS = ("null", "Null", "NULL", "~")
SYNONYMS = {"n": "sizes", "normalized": "normalised", **GREEK}


@cache
def schema() -> Schema:
    """Load the JSON schema of a study file, from workflow/schemas/."""
    quickest = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    return yaml.load(SCHEMA.read_text(encoding="utf-8"), quickest)


class Document:
    """The content of one study file, with the place at which each key stands."""

    def __init__(self, text: str, source: str, numbered: bool = True) -> None:
        """Parse the text. `source` names it in errors, followed by the line if `numbered`."""
        self.source, self._numbered = source, numbered
        self.places: dict[Keys, str] = {(): source}
        self.warnings: list[str] = []
        # For each key that an override has set, the number of that override, from 1.
        self.overridden: dict[Keys, int] = {}
        self.data: dict[str, Any] = self._convert(parse_yaml(text, source), schema(), ())

    def overlay(self, other: "Document", depth: float) -> None:
        """Override this document's values with the other's.

        Mappings are merged down to this depth, and deeper ones are replaced as a whole.
        """
        self.data = merged(self.data, other.data, depth)
        self.places = {**self.places, **other.places, (): self.source}
        self.overridden |= dict.fromkeys(other.places, self.overridden.get((), 0) + 1)
        self.warnings += other.warnings

    def validated(self) -> dict[str, Any]:
        """Validate the data against the schema, and return them with the defaults filled in."""
        data = _without_unset(self.data)
        for error in Draft202012Validator(schema()).iter_errors(data):
            keys, rules = tuple(map(str, error.absolute_path)), error.schema
            assert isinstance(rules, dict)
            if error.validator == "required":
                missing = next(key for key in rules["required"] if key not in error.instance)
                raise self.error((*keys, missing), "is missing", rules["properties"][missing])
            problem = {
                "minimum": f"must be at least {rules.get('minimum')}, not {error.instance}",
                "maximum": f"must be at most {rules.get('maximum')}, not {error.instance}",
                "maxLength": f"must have at most {rules.get('maxLength')} characters",
                "not": "must not hold control characters",
                "minItems": "is empty",
                "minProperties": "is empty",
            }.get(str(error.validator), error.message)
            raise self.error(keys, problem, rules)
        return _with_defaults(data, schema())

    def missing(self, keys: Keys, name: str) -> InputError:
        """Return the error for an experiment's key `name`, which should stand at `keys`."""
        experiment = schema()["properties"]["experiments"]["additionalProperties"]
        return self.error(keys, "is missing", experiment["properties"][name])

    def error(self, keys: Keys, problem: str, rules: Schema | None = None) -> InputError:
        """Return an error that names the key and its line. `rules` supplies a hint."""
        hint = f" {rules['description']}" if rules else ""
        return InputError(f"{self.locate(keys)} {problem}.{hint}")

    def locate(self, keys: Keys) -> str:
        """Return a key's file, line and full name, with which a message about it begins."""
        known = next(keys[:end] for end in range(len(keys), -1, -1) if keys[:end] in self.places)
        return f"{self.places[known]}: {'.'.join(keys) or 'the study'}"

    def _convert(self, node: yaml.Node, rules: Schema, keys: Keys) -> Any:
        """Convert a YAML node to the type that its part of the schema, `rules`, asks for."""
        if (
            isinstance(node, yaml.ScalarNode)
            and not node.value.strip()
            and not _may_be_empty(rules)
        ):
            raise self.error(keys, "has no value", rules)
        if rules.get("type") == "object":
            return self._mapping(node, rules, keys)
        try:
            if rules.get("format") == "limits":
                return limits(node, NULLS)
            if "items" in rules:
                return self._list(node, rules, keys)
            if not isinstance(node, yaml.ScalarNode):
                raise InputError("takes a single value")
            return _scalar(node.value.strip(), rules, keys[-1])
        except InputError as error:
            raise self.error(keys, str(error), rules) from None

    def _list(self, node: yaml.Node, rules: Schema, keys: Keys) -> Any:
        """Convert a value or a list. A lone value stays single, unless an array is required."""
        items = node.value if isinstance(node, yaml.SequenceNode) else [node]
        if not all(isinstance(item, yaml.ScalarNode) for item in items):
            raise InputError("takes a value, or a list of single values")
        always = rules.get("type") == "array"
        check_commas(items, whole=always)
        values: list[Any] = []
        for item in items:
            values += [_scalar(t, rules["items"], keys[-1]) for t in doublings(item.value.strip())]
            if len(values) > rules["maxItems"]:
                raise InputError(f"must have at most {rules['maxItems']} entries")
        values = list(dict.fromkeys(values))
        return values[0] if len(values) == 1 and not always else values

    def _mapping(self, node: yaml.Node, rules: Schema, keys: Keys) -> dict:
        """Convert a mapping, refusing unknown and duplicate keys."""
        if not isinstance(node, yaml.MappingNode):
            raise self.error(keys, "must hold lines of the form key: value", rules)
        data: dict[str, Any] = {}
        lines: dict[str, int] = {}
        for key_node, value in node.value:
            if not isinstance(key_node, yaml.ScalarNode):
                raise self.error(keys, "has a key that is not text", rules)
            key = unicodedata.normalize("NFC", key_node.value.strip())
            here, line = (*keys, key), key_node.start_mark.line + 1
            self.places[here] = f"{self.source}, line {line}" if self._numbered else self.source
            # Case is ignored because names become files, and macOS ignores it there.
            if key.casefold() in lines:
                first = lines[key.casefold()]
                raise self.error(here, f"is a duplicate of line {first}; keep one of the two")
            lines[key.casefold()] = line
            own_rules = self._rules_for(here, rules)
            self._note_pitfalls(here, value, own_rules)
            data[key] = (
                None if _is_unset(value, own_rules) else self._convert(value, own_rules, here)
            )
        return data

    def _note_pitfalls(self, keys: Keys, value: yaml.Node, rules: Schema) -> None:
        """Add a warning if a text is cut short by a comment, or a name cannot be a file's."""
        place, key = self.places[keys], keys[-1]
        if rules.get("type") == "string" and (comment := swallowed_comment(value)):
            self.warnings.append(
                f"{place}: YAML takes {comment!r} for a comment. If it is part of the {key}, put "
                "the whole text in quotes"
            )
        if keys[:-1] == ("experiments",) and (part := unportable_part(key)):
            self.warnings.append(
                f"{place}: the name {key!r} goes into the names of files, where Windows and many "
                f"network shares do not allow {part}. To be safe, rename the experiment"
            )

    def _rules_for(self, keys: Keys, parent: Schema) -> Schema:
        """Return the part of the schema for the last of these keys, or refuse an unknown key."""
        key = keys[-1]
        if names := parent.get("propertyNames"):
            if not Draft202012Validator(names).is_valid(key):
                raise self.error(keys, "is not a usable name", names)
            return parent["additionalProperties"]
        if key.isdigit():
            raise self.error(
                keys, "is not a key; write decimals with a point, and no thousands separator"
            )
        if key not in parent["properties"]:
            raise self.error(keys, f"is an unknown key; {_suggest(key, parent['properties'])}")
        return parent["properties"][key]


def _is_unset(node: yaml.Node, rules: Schema) -> bool:
    """Return whether the value counts as left out: YAML's null, or a label without text."""
    if not isinstance(node, yaml.ScalarNode) or rules.get("type") == "object":
        return False
    if node.style is None and node.value in NULLS:
        return True
    is_blank = rules.get("type") == "string" and not node.value.strip()
    return is_blank and not _may_be_empty(rules)


def _may_be_empty(rules: Schema) -> bool:
    return rules.get("minLength") == 0


def _without_unset(data: Any) -> Any:
    if not isinstance(data, dict):
        return data
    return {key: _without_unset(value) for key, value in data.items() if value is not None}


def _scalar(text: str, rules: Schema, key: str) -> Any:
    """Convert one value's text to a choice, a truth value, a string, a formula or a number."""
    if "enum" in rules:
        choices = {_letters(choice): choice for choice in rules["enum"]}
        for spelling in (text, SYNONYMS.get(text.lower(), text)):
            if choice := choices.get(_letters(spelling)):
                return choice
        raise InputError(f"cannot be {text!r}; {_suggest(text, rules['enum'])}")
    if rules.get("type") == "boolean":
        if text.lower() not in TRUTH:
            raise InputError(f"cannot be {text!r}")
        return TRUTH[text.lower()]
    if rules.get("type") == "string":
        return " ".join(unicodedata.normalize("NFC", text).split())
    if rules.get("format") == "problem":
        return read_problem(text)
    if rules.get("format") == "budget":
        formula = Formula.parse(text, VARIABLES[key])
        return formula.text if formula.variables else math.floor(formula())
    if rules.get("format") == "formula":
        formula = Formula.parse(text, VARIABLES[key])
        plain = re.fullmatch(r"\d+|\d+\.\d{0,3}[1-9]", formula.text)
        return yaml.safe_load(formula.text) if plain else formula.text
    formula = Formula.parse(text, variables=())
    value = formula.as_seed() if key == "seed" else formula()
    if rules["type"] == "integer" and value != int(value):
        raise InputError(f"must be a whole number, not {text}")
    if key == "sizes" and not 2 <= value <= MAX_N:
        raise InputError(f"must be from 2 to {short(MAX_N)}, not {text}")
    return value


def _letters(text: str) -> str:
    """Return the text in lower case, without spaces, underscores and hyphens."""
    return re.sub(r"[\s_-]", "", text.lower())


def _suggest(typed: str, choices: Iterable[str]) -> str:
    """Return advice that names the closest choice, or else all of them."""
    meant = likely_meant(SYNONYMS.get(typed, typed.lower()), choices)
    return f"write {meant} instead" if meant else f"use one of {', '.join(choices)}"


def _with_defaults(data: Any, rules: Schema) -> Any:
    if not isinstance(data, dict):
        return data
    if "properties" not in rules:
        return {name: _with_defaults(data[name], rules["additionalProperties"]) for name in data}
    return {
        key: _with_defaults(data.get(key, child.get("default")), child)
        for key, child in rules["properties"].items()
        if key in data or "default" in child
    }
