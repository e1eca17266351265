"""A study as plain data, typed and checked by the schema, with the place of every value."""

import difflib
import re
import unicodedata
from collections.abc import Iterable
from functools import cache
from typing import Any

import yaml
from jsonschema import Draft202012Validator

from noisy_ea.errors import InputError
from noisy_ea.locations import SCHEMA
from noisy_ea.study.formula import Formula
from noisy_ea.study.text import parse_yaml

Keys = tuple[str, ...]
Schema = dict[str, Any]

TRUTH = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
SYNONYMS = {"n": "sizes", "λ": "lambda", "χ": "chi", "normalized": "normalised"}


@cache
def schema() -> Schema:
    return yaml.safe_load(SCHEMA.read_text(encoding="utf-8"))


class Document:
    def __init__(self, text: str, source: str, numbered: bool = True) -> None:
        self._source, self._numbered = source, numbered
        self.places: dict[Keys, str] = {(): source}
        self.data: dict[str, Any] = self._convert(parse_yaml(text, source), schema(), ())

    def overlay(self, other: "Document", depth: float) -> None:
        """Take the other's values. Below this depth, a mapping is replaced rather than merged."""
        self.data = _merged(self.data, other.data, depth)
        self.places = {**self.places, **other.places, (): self._source}

    def validated(self) -> dict[str, Any]:
        """The data with defaults filled in."""
        for error in Draft202012Validator(schema()).iter_errors(self.data):
            keys, rules = tuple(map(str, error.absolute_path)), error.schema
            assert isinstance(rules, dict)
            if error.validator == "required":
                missing = next(key for key in rules["required"] if key not in error.instance)
                raise self.error((*keys, missing), "is missing", rules["properties"][missing])
            problem = {
                "minimum": f"must be at least {rules.get('minimum')}, not {error.instance}",
                "maximum": f"must be at most {rules.get('maximum')}, not {error.instance}",
                "maxItems": f"must have at most {rules.get('maxItems')} entries",
                "minItems": "is empty",
                "minProperties": "is empty",
            }.get(str(error.validator), error.message)
            raise self.error(keys, problem, rules)
        return _with_defaults(self.data, schema())

    def error(self, keys: Keys, problem: str, rules: Schema | None = None) -> InputError:
        known = next(keys[:end] for end in range(len(keys), -1, -1) if keys[:end] in self.places)
        hint = f" {rules['description']}" if rules else ""
        return InputError(f"{self.places[known]}: {'.'.join(keys) or 'the study'} {problem}.{hint}")

    def _convert(self, node: yaml.Node, rules: Schema, keys: Keys) -> Any:
        if isinstance(node, yaml.ScalarNode) and not node.value.strip():
            raise self.error(keys, "has no value", rules)
        if rules.get("type") == "object":
            return self._mapping(node, rules, keys)
        if rules.get("type") == "array":
            items = node.value if isinstance(node, yaml.SequenceNode) else [node]
            return [self._convert(item, rules["items"], keys) for item in items]
        if not isinstance(node, yaml.ScalarNode):
            raise self.error(keys, "takes a single value", rules)
        try:
            return _scalar(node.value.strip(), rules)
        except InputError as error:
            raise self.error(keys, str(error), rules) from None

    def _mapping(self, node: yaml.Node, rules: Schema, keys: Keys, merges: int = 0) -> dict:
        if not isinstance(node, yaml.MappingNode) or merges > 3:
            raise self.error(keys, "must hold lines of the form key: value", rules)
        inherited: dict[str, Any] = {}
        own: dict[str, Any] = {}
        lines: dict[str, int] = {}
        for key_node, value in sorted(node.value, key=lambda pair: pair[0].value != "<<"):
            if not isinstance(key_node, yaml.ScalarNode):
                raise self.error(keys, "has a key that is not text", rules)
            key = unicodedata.normalize("NFC", key_node.value.strip())
            here, line = (*keys, key), key_node.start_mark.line + 1
            self.places[here] = f"{self._source}, line {line}" if self._numbered else self._source
            # Case is ignored because names become files, and macOS ignores it there.
            if key.casefold() in lines:
                first = lines[key.casefold()]
                raise self.error(here, f"is a duplicate of line {first}; keep one of the two")
            lines[key.casefold()] = line
            if key == "<<":
                inherited = self._mapping(value, rules, keys, merges + 1)
            else:
                own[key] = self._convert(value, self._rules_for(here, rules), here)
        return inherited | own

    def _rules_for(self, keys: Keys, parent: Schema) -> Schema:
        key = keys[-1]
        if names := parent.get("propertyNames"):
            if not Draft202012Validator(names).is_valid(key):
                raise self.error(keys, "is not a usable name", names)
            return parent["additionalProperties"]
        if key.isdigit():
            raise self.error(keys, "is not a key; write decimals with a point, not a comma")
        if key not in parent["properties"]:
            raise self.error(keys, f"is an unknown key; {_suggest(key, parent['properties'])}")
        return parent["properties"][key]


def _scalar(text: str, rules: Schema) -> Any:
    if "enum" in rules:
        choices = {_letters(choice): choice for choice in rules["enum"]}
        if choice := choices.get(_letters(SYNONYMS.get(text.lower(), text))):
            return choice
        raise InputError(f"cannot be {text!r}; {_suggest(text, rules['enum'])}")
    if rules["type"] == "boolean":
        if text.lower() not in TRUTH:
            raise InputError(f"cannot be {text!r}")
        return TRUTH[text.lower()]
    if rules.get("format") == "formula":
        return Formula.parse(text).text
    value = Formula.parse(text, variables=())()
    if rules["type"] == "integer" and value != int(value):
        raise InputError(f"must be a whole number, not {text}")
    return value


def _letters(text: str) -> str:
    return re.sub(r"[\s_-]", "", text.lower())


def _suggest(typed: str, choices: Iterable[str]) -> str:
    close = difflib.get_close_matches(SYNONYMS.get(typed, typed.lower()), list(choices), n=1)
    return f"write {close[0]} instead" if close else f"use one of {', '.join(choices)}"


def _merged(old: Any, new: Any, depth: float) -> Any:
    if depth < 1 or not isinstance(old, dict):
        return new
    return old | {key: _merged(old.get(key), value, depth - 1) for key, value in new.items()}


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
